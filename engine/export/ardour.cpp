#include "engine/export/ardour_mixer.h"
#include "engine/export/daw_project.h"
#include "engine/export/xml_element.h"
#include "engine/io/project_stamp.h"
#include "engine/io/text/text_file.h"
#include "engine/project/ardour/mixer_laws.h"
#include "engine/project/ardour/session_name.h"
#include "engine/project/text_edits.h"
#include "engine/support/text.h"

#include <fmt/format.h>
#include <pugixml.hpp>

#include <sstream>

namespace poise {
namespace {

/// Writes a session as Ardour 7 does, which later versions open too. What is left out takes Ardour's default.
class ArdourWriter {
public:
    ArdourWriter(const std::string& name, const MixedSong& song, const ArdourRoute& master)
        : sampleRateHz_(ardourRateOf(song)) {
        pugi::xml_node session = addElement(document_, "Session",
                                            {{"version", formatVersion},
                                             {"name", name},
                                             {"sample-rate", std::to_string(sampleRateHz_)},
                                             {"session-range-is-free", "1"}});
        addElement(session, "ProgramVersion", {{"created-with", "Poise"}, {"modified-with", "Poise"}});
        addElement(addElement(session, "Config"), "Option",
                   {{"name", "native-file-data-format"}, {"value", "FormatFloat"}});
        addElement(session, "Metadata");
        sources_ = addElement(session, "Sources");
        addElement(session, "Regions");
        addElement(addElement(session, "Locations"), "Location",
                   {{"id", newId()},
                    {"name", "session"},
                    {"start", timeText(0.0)},
                    {"end", timeText(song.seconds())},
                    {"flags", "IsSessionRange"},
                    {"locked", "0"}});
        addElement(session, "Bundles");
        routes_ = addElement(session, "Routes");
        playlists_ = addElement(session, "Playlists");
        addElement(session, "UnusedPlaylists");
        addElement(session, "RouteGroups");
        addTempoMap(session);
        addRoute(master, nullptr);
        session.append_attribute("id-counter") = newId().c_str();
    }

    std::string text() const {
        std::ostringstream stream;
        stream << ardourExportHeading;
        document_.save(stream, "  ", pugi::format_indent | pugi::format_no_declaration);
        return std::move(stream).str();
    }

private:
    static constexpr const char* formatVersion = "7002";
    static constexpr std::int64_t superclocksPerSecond = 282'240'000;

    static std::string timeText(double seconds) {
        return fmt::format("a{}", std::llround(seconds * superclocksPerSecond));
    }

    std::string newId() { return std::to_string(nextId_++); }

    static void addTempoMap(pugi::xml_node session) {
        const auto map =
            addElement(session, "TempoMap", {{"superclocks-per-second", std::to_string(superclocksPerSecond)}});
        const auto tempo = addElement(addElement(map, "Tempos"), "Tempo",
                                      {{"npm", "120"},
                                       {"enpm", "120"},
                                       {"note-type", "4"},
                                       {"type", "Tempo::Constant"},
                                       {"active", "1"},
                                       {"locked-to-meter", "0"},
                                       {"continuing", "0"},
                                       {"omega", "0"}});
        const auto meter =
            addElement(addElement(map, "Meters"), "Meter", {{"note-value", "4"}, {"divisions-per-bar", "4"}});
        for (pugi::xml_node point : {tempo, meter}) {
            point.append_attribute("sclock") = "0";
            point.append_attribute("quarters") = "0:0";
            point.append_attribute("bbt") = "1|1|0";
        }
        addElement(map, "MusicTimes");
    }

    /// Tracks that play the same channel of a file share its source.
    std::string idOf(const ArdourSource& source) {
        std::string& id = sourceIds_[{source.file, source.channel}];
        if (!id.empty()) return id;
        id = newId();
        addElement(sources_, "Source",
                   {{"name", source.file.filename().string()},
                    {"type", "audio"},
                    {"flags", ""},
                    {"id", id},
                    {"channel", std::to_string(source.channel)},
                    {"origin", source.file.string()},
                    {"gain", "1"}});
        return id;
    }

    /// Returns its ID.
    std::string addPlaylist(const ArdourRoute& track, const std::string& trackId) {
        std::string id = newId();
        const auto& [sources, startSeconds, seconds] = *track.region;
        const auto playlist = addElement(
            playlists_, "Playlist", {{"id", id}, {"name", track.name}, {"type", "audio"}, {"orig-track-id", trackId}});
        if (std::llround(seconds * sampleRateHz_) <= 0) return id;
        pugi::xml_node region = addElement(playlist, "Region",
                                           {{"name", track.name},
                                            {"id", newId()},
                                            {"type", "audio"},
                                            {"start", timeText(0.0)},
                                            {"length", timeText(seconds) + '@' + timeText(startSeconds)},
                                            {"channels", std::to_string(sources.size())},
                                            {"opaque", "1"},
                                            {"external", "1"},
                                            {"scale-amplitude", projectNumber(track.regionGain)},
                                            {"fade-in-active", "0"},
                                            {"fade-out-active", "0"}});
        for (const char* kind : {"source", "master-source"})
            for (std::size_t i = 0; i < sources.size(); ++i)
                region.append_attribute(fmt::format("{}-{}", kind, i).c_str()) = idOf(sources[i]).c_str();
        return id;
    }

    void addPorts(pugi::xml_node element, const ArdourRoute& route, const ArdourRoute* destination) {
        const auto addIo = [&](const char* direction) {
            return addElement(
                element, "IO",
                {{"name", route.name}, {"id", newId()}, {"direction", direction}, {"default-type", "audio"}});
        };
        const auto input = addIo("Input");
        for (std::size_t i = 1; i <= (route.region ? route.region->sources.size() : 2); ++i)
            addElement(input, "Port", {{"type", "audio"}, {"name", fmt::format("{}/audio_in {}", route.name, i)}});
        const auto output = addIo("Output");
        for (const int i : {1, 2}) {
            const auto port = addElement(output, "Port",
                                         {{"type", "audio"}, {"name", fmt::format("{}/audio_out {}", route.name, i)}});
            // The master is left for Ardour to connect. Once it is on a sound card, version 7 exports all automation
            // late by that card's latency.
            if (destination)
                addElement(port, "Connection", {{"other", fmt::format("{}/audio_in {}", destination->name, i)}});
        }
    }

    void addControl(pugi::xml_node parent, const char* name, const char* flags, double value) {
        addElement(parent, "Controllable",
                   {{"name", name}, {"id", newId()}, {"flags", flags}, {"value", projectNumber(value)}});
    }

    pugi::xml_node addAmp(pugi::xml_node route, const char* type) {
        return addElement(route, "Processor", {{"id", newId()}, {"name", "Amp"}, {"active", "1"}, {"type", type}});
    }

    void addFader(pugi::xml_node route, const GainCurve& gain) {
        const auto amp = addAmp(route, "amp");
        if (gain.size() > 1) {
            std::string events;
            for (const GainPoint& point : gain)
                events += fmt::format("{} {}\n", timeText(point.seconds), projectNumber(point.gain));
            const auto list = addElement(addElement(amp, "Automation"), "AutomationList",
                                         {{"automation-id", "gain"},
                                          {"id", newId()},
                                          {"interpolation-style", "Linear"},
                                          {"time-domain", "AudioTime"},
                                          {"state", "Play"}});
            addElement(list, "events").text() = events.c_str();
        }
        addControl(amp, "gaincontrol", "GainLike", gain.front().gain);
    }

    void addPanner(pugi::xml_node element, const ArdourRoute& route) {
        const auto pannable = addElement(element, "Pannable");
        addControl(pannable, "pan-azimuth", "", route.azimuth);
        const auto outputs = addElement(element, "Processor",
                                        {{"id", newId()},
                                         {"name", route.name},
                                         {"active", "1"},
                                         {"own-input", "1"},
                                         {"own-output", "0"},
                                         {"output", route.name},
                                         {"type", "main-outs"},
                                         {"role", "Main"}});
        const bool isMono = route.region != nullptr && route.region->sources.size() == 1;
        addElement(
            outputs, "PannerShell",
            {{"bypassed", "0"}, {"user-panner", isMono ? "" : ardour::balancePannerUri}, {"linked-to-route", "1"}});
    }

    /// Adds a route and then those that feed it, so that each bus is shown above its tracks.
    void addRoute(const ArdourRoute& route, const ArdourRoute* destination) {
        const std::string id = newId();
        pugi::xml_node element = addElement(routes_, "Route",
                                            {{"version", formatVersion},
                                             {"id", id},
                                             {"name", route.name},
                                             {"default-type", "audio"},
                                             {"strict-io", "1"},
                                             {"active", "1"}});
        const char* kind = destination ? "AudioBus" : "MasterOut";
        if (route.region) {
            kind = "AudioTrack";
            element.append_attribute("audio-playlist") = addPlaylist(route, id).c_str();
            element.append_attribute("mode") = "Normal";
        }
        addElement(element, "PresentationInfo",
                   {{"order", std::to_string(nextOrder_++)},
                    {"flags", fmt::format("{},OrderSet", kind)},
                    {"color", std::to_string(route.colour << 8U | 0xFFU)}});
        addPorts(element, route, destination);
        addElement(element, "MuteMaster",
                   {{"mute-point", "PostFader,Listen,Main"}, {"muted", route.muted ? "1" : "0"}});
        addControl(element, "mute", "Toggle,RealTime", route.muted ? 1.0 : 0.0);
        addControl(addAmp(element, "trim"), "trimcontrol", "GainLike", route.trim);
        addFader(element, route.fader);
        addPanner(element, route);
        for (const ArdourRoute& input : route.inputs) addRoute(input, &route);
    }

    int sampleRateHz_;
    pugi::xml_document document_;
    pugi::xml_node sources_, routes_, playlists_;
    std::map<std::pair<std::filesystem::path, std::size_t>, std::string> sourceIds_;
    std::size_t nextId_ = 1000; ///< Ardour numbers some objects of its own before it reads the session.
    std::size_t nextOrder_ = 0;
};

} // namespace

std::vector<PendingFile> ardourSession(const std::filesystem::path& path, const MixedSong& song, OutputGuard& guard) {
    ardour::checkSessionName(path, song.job.warnings);
    LinkedMedia media(song, guard);
    const auto regions = ardourRegionsOf(song, path, media);
    const ArdourWriter writer(plainText(path.stem().string()), song, ardourMixerOf(song, regions));
    return std::move(media).with(stamped(textFile(path, writer.text())));
}

} // namespace poise
