#include "engine/export/daw_mixer.h"
#include "engine/export/daw_project.h"
#include "engine/export/xml_element.h"
#include "engine/io/archive.h"
#include "engine/io/project_stamp.h"
#include "engine/io/zip/zip_writer.h"
#include "engine/project/text_edits.h"
#include "engine/support/text.h"

#include <fmt/format.h>
#include <pugixml.hpp>

#include <deque>
#include <sstream>

namespace poise {
namespace {

/// Bitwig's faders end at +6 dB. The format leaves the pan law to each DAW, so every file is made stereo: Cubase
/// would play a mono file 3 dB under a stereo one.
DawAbilities dawProjectAbilities() {
    using enum Container;
    return {.mostFaderGain = 2.0,
            .mostAutomationGain = 2.0,
            .containers = {wav, aiff, flac, mp3, vorbis, mp4},
            .pickableChannels = 0,
            .splitsPairs = false,
            .playsMono = false};
}

std::string textOf(const pugi::xml_document& document) {
    std::ostringstream text;
    text << "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
    document.save(text, " ", pugi::format_indent | pugi::format_no_declaration);
    return std::move(text).str();
}

std::string memberNameOf(const DawClip& clip) {
    return "audio/" + clip.fileName;
}

class ProjectXml {
public:
    explicit ProjectXml(const DawTrack& master) {
        const auto project = addElement(document, "Project", {{"version", "1.0"}});
        addElement(project, "Application", {{"name", "Poise"}, {"version", POISE_VERSION}});
        // Some importers take every time for beats. At this tempo a beat lasts a second, so they are right too.
        const auto transport = addElement(project, "Transport");
        addWithId(transport, "Tempo", {{"unit", "bpm"}, {"value", "60"}});
        addWithId(transport, "TimeSignature", {{"numerator", "4"}, {"denominator", "4"}});
        auto structure = addElement(project, "Structure");
        lanes_ = addWithId(addWithId(project, "Arrangement"), "Lanes", {{"timeUnit", "seconds"}});
        const auto masterTrack =
            addWithId(structure, "Track", {{"name", master.name}, {"contentType", "audio notes"}, {"loaded", "true"}});
        const auto output = addChannel(masterTrack, master);
        for (const DawTrack& folder : master.children) addTrack(structure, folder, output);
        structure.append_move(masterTrack);
    }

    pugi::xml_document document;

private:
    /// Bitwig is reported to refuse a file in which an element that may have an id has none.
    pugi::xml_node addWithId(pugi::xml_node parent, const char* name, XmlAttributes attributes = {}) {
        pugi::xml_node element = addElement(parent, name, attributes);
        element.append_attribute("id") = fmt::format("id{}", ids_++).c_str();
        return element;
    }

    static const char* idOf(pugi::xml_node element) { return element.attribute("id").value(); }

    void addTrack(pugi::xml_node parent, const DawTrack& track, pugi::xml_node destination) {
        const auto element = addWithId(parent, "Track",
                                       {{"name", track.name},
                                        {"color", fmt::format("#{:06x}", track.colour)},
                                        {"contentType", track.clip ? "audio" : "tracks"},
                                        {"loaded", "true"}});
        auto channel = addChannel(element, track);
        channel.append_attribute("destination") = idOf(destination);
        for (const DawTrack& child : track.children) addTrack(element, child, channel);
    }

    /// Other programs give a folder's channel the role of a master, and some refuse that of a submix.
    pugi::xml_node addChannel(pugi::xml_node parent, const DawTrack& track) {
        const auto channel =
            addWithId(parent, "Channel", {{"role", track.clip ? "regular" : "master"}, {"audioChannels", "2"}});
        addWithId(channel, "Mute", {{"value", track.muted ? "true" : "false"}});
        addWithId(channel, "Pan",
                  {{"unit", "normalized"},
                   {"min", "0"},
                   {"max", "1"},
                   {"value", projectNumber((track.balance + 1.0) / 2.0)}});
        const auto volume = addWithId(
            channel, "Volume",
            {{"unit", "linear"}, {"min", "0"}, {"max", "2"}, {"value", projectNumber(track.volume.front().gain)}});
        if (!track.clip && !track.automated()) return channel;

        const auto lanes = addWithId(lanes_, "Lanes", {{"track", idOf(parent)}});
        if (track.clip) addClip(addWithId(lanes, "Clips"), *track.clip, track.name);
        if (track.automated()) addPoints(addWithId(lanes, "Points", {{"unit", "linear"}}), track.volume, volume);
        return channel;
    }

    void addClip(pugi::xml_node clips, const DawClip& clip, const std::string& name) {
        const auto element = addElement(clips, "Clip",
                                        {{"name", name},
                                         {"time", projectNumber(clip.startSeconds)},
                                         {"duration", projectNumber(clip.seconds)},
                                         {"playStart", "0"},
                                         {"contentTimeUnit", "seconds"}});
        const auto audio = addWithId(element, "Audio",
                                     {{"channels", std::to_string(clip.info.channels())},
                                      {"sampleRate", std::to_string(clip.info.sampleRateHz)},
                                      {"duration", projectNumber(clip.seconds)}});
        addElement(audio, "File", {{"path", memberNameOf(clip)}});
    }

    static void addPoints(pugi::xml_node points, const GainCurve& curve, pugi::xml_node target) {
        addElement(points, "Target", {{"parameter", idOf(target)}});
        for (const GainPoint& point : curve)
            addElement(points, "RealPoint",
                       {{"time", projectNumber(point.seconds)},
                        {"value", projectNumber(point.gain)},
                        {"interpolation", "linear"}});
    }

    pugi::xml_node lanes_;
    int ids_ = 0;
};

std::string metadataXml(std::string_view title) {
    pugi::xml_document document;
    addElement(addElement(document, "MetaData"), "Title").text() = plainText(title).c_str();
    return textOf(document);
}

} // namespace

PendingFile dawProject(const std::filesystem::path& path, const MixedSong& song) {
    const auto clips = chooseClips(song, dawProjectAbilities());
    std::vector<ZipMember> members{
        {"project.xml", textOf(ProjectXml(mixerOf(song, clips, dawProjectAbilities())).document)},
        {"metadata.xml", metadataXml(song.title)}};
    std::deque<PendingFile> conversions; // They are never committed.
    std::deque<File> originals;
    for (const std::vector<DawClip>& ofTrack : clips) {
        const DawClip& clip = ofTrack.front();
        if (std::ranges::count(members, memberNameOf(clip), &ZipMember::name) > 0) continue;
        const File& file =
            clip.original.empty()
                ? conversions.emplace_back(convertedFile(clip, song, std::filesystem::path(path) += ".wav")).file()
                : originals.emplace_back(openInput(clip.original, song.job.caches));
        members.push_back({.name = memberNameOf(clip), .file = &file});
    }
    return stamped(zipFile(path, members));
}

} // namespace poise
