#include "engine/export/daw_mixer.h"
#include "engine/export/daw_project.h"
#include "engine/io/archive.h"
#include "engine/io/project_stamp.h"
#include "engine/io/zip/zip_writer.h"
#include "engine/support/text.h"

#include <fmt/format.h>
#include <pugixml.hpp>

#include <deque>
#include <sstream>

namespace poise {
namespace {

/// Bitwig's faders end at +6 dB. The format leaves the pan law to each DAW, so a pair is joined and needs none.
DawAbilities dawProjectAbilities() {
    using enum Container;
    return {.mostFaderGain = 2.0,
            .mostAutomationGain = 2.0,
            .containers = {wav, aiff, flac, mp3, vorbis, mp4},
            .pickableChannels = 0,
            .splitsPairs = false};
}

pugi::xml_node addElement(pugi::xml_node parent, const char* name,
                          std::initializer_list<std::pair<const char*, std::string>> attributes = {}) {
    pugi::xml_node element = parent.append_child(name);
    for (const auto& attribute : attributes) element.append_attribute(attribute.first) = attribute.second.c_str();
    return element;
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
        addElement(addElement(project, "Transport"), "Tempo", {{"unit", "bpm"}, {"value", "120"}});
        const auto structure = addElement(project, "Structure");
        lanes_ = addElement(addElement(project, "Arrangement"), "Lanes", {{"timeUnit", "seconds"}});
        for (const DawTrack& folder : master.children) addTrack(structure, folder, "channel0");
        addChannel(addElement(structure, "Track",
                              {{"id", "track0"}, {"name", master.name}, {"contentType", "audio"}, {"loaded", "true"}}),
                   master, 0, "master");
    }

    pugi::xml_document document;

private:
    void addTrack(pugi::xml_node parent, const DawTrack& track, const std::string& destination) {
        const int number = ++tracks_;
        const auto element = addElement(parent, "Track",
                                        {{"id", fmt::format("track{}", number)},
                                         {"name", track.name},
                                         {"color", fmt::format("#{:06x}", track.colour)},
                                         {"contentType", track.clip ? "audio" : "tracks"},
                                         {"loaded", "true"}});
        addChannel(element, track, number, track.clip ? "regular" : "submix").append_attribute("destination") =
            destination.c_str();
        for (const DawTrack& child : track.children) addTrack(element, child, fmt::format("channel{}", number));
    }

    pugi::xml_node addChannel(pugi::xml_node parent, const DawTrack& track, int number, const char* role) {
        const std::string volumeId = fmt::format("volume{}", number);
        const auto channel = addElement(
            parent, "Channel", {{"id", fmt::format("channel{}", number)}, {"role", role}, {"audioChannels", "2"}});
        addElement(channel, "Mute", {{"value", track.muted ? "true" : "false"}});
        addElement(
            channel, "Pan",
            {{"unit", "normalized"}, {"min", "0"}, {"max", "1"}, {"value", plainNumber((track.balance + 1.0) / 2.0)}});
        addElement(channel, "Volume",
                   {{"id", volumeId},
                    {"unit", "linear"},
                    {"min", "0"},
                    {"max", "2"},
                    {"value", plainNumber(track.volume.front().gain)}});
        if (!track.clip && !track.automated()) return channel;

        const auto lanes = addElement(lanes_, "Lanes", {{"track", fmt::format("track{}", number)}});
        if (track.clip) addClip(addElement(lanes, "Clips"), *track.clip, track.name);
        if (track.automated()) addPoints(addElement(lanes, "Points", {{"unit", "linear"}}), track.volume, volumeId);
        return channel;
    }

    static void addClip(pugi::xml_node clips, const DawClip& clip, const std::string& name) {
        const auto element = addElement(clips, "Clip",
                                        {{"name", name},
                                         {"time", plainNumber(clip.startSeconds)},
                                         {"duration", plainNumber(clip.seconds)},
                                         {"playStart", "0"},
                                         {"contentTimeUnit", "seconds"}});
        const auto audio = addElement(element, "Audio",
                                      {{"channels", std::to_string(clip.info.channels())},
                                       {"sampleRate", std::to_string(clip.info.sampleRateHz)},
                                       {"duration", plainNumber(clip.seconds)}});
        addElement(audio, "File", {{"path", memberNameOf(clip)}});
    }

    static void addPoints(pugi::xml_node points, const GainCurve& curve, const std::string& target) {
        addElement(points, "Target", {{"parameter", target}});
        for (const GainPoint& point : curve)
            addElement(points, "RealPoint",
                       {{"time", plainNumber(point.seconds)},
                        {"value", plainNumber(point.gain)},
                        {"interpolation", "linear"}});
    }

    pugi::xml_node lanes_;
    int tracks_ = 0;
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
