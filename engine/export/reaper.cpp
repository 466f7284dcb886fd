#include "engine/export/daw_mixer.h"
#include "engine/export/daw_project.h"
#include "engine/export/linked_media.h"
#include "engine/io/project_stamp.h"
#include "engine/io/text/text_file.h"
#include "engine/project/reaper/mixer.h"
#include "engine/project/text_edits.h"
#include "engine/support/errors.h"
#include "engine/support/text.h"

#include <fmt/format.h>

namespace poise {

DawAbilities reaperAbilities() {
    using enum Container;
    return {.mostFaderGain = reaper::mostFaderGain,
            .mostAutomationGain = reaper::mostEnvelopeGain,
            .containers = {wav, w64, aiff, flac, mp3, vorbis, opus, wavPack, mp4},
            .pickableChannels = 64,
            .splitsPairs = true};
}

namespace {

namespace fs = std::filesystem;

std::string_view sourceTypeOf(Container container) {
    switch (container) {
    case Container::flac: return "FLAC";
    case Container::mp3: return "MP3";
    case Container::vorbis: return "VORBIS";
    case Container::opus: return "OPUS";
    case Container::wavPack: return "WAVPACK";
    case Container::mp4: return "VIDEO";
    default: return "WAVE";
    }
}

using reaper::quoteFor;

std::string reaperText(std::string text) {
    if (quoteFor(text) == '\0') std::ranges::replace(text, '`', '\'');
    return quoteFor(text) + text + quoteFor(text);
}

/// REAPER takes a backslash to part folders.
bool canBeReaperPath(const std::string& path) {
    return quoteFor(path) != '\0' && plainText(path) == path && path.find('\\') == std::string::npos;
}

/// Tells where REAPER is to find a clip, and puts it there if need be.
std::string reaperPathOf(const DawClip& clip, const fs::path& project, LinkedMedia& media) {
    const fs::path home = folderOf(project);
    if (LinkedMedia::isPlainFile(clip))
        if (std::string path = pathFrom(home, clip.original).string(); canBeReaperPath(path)) return path;

    const fs::path target = LinkedMedia::folderFor(project) / clip.fileName;
    std::string path = pathFrom(home, target).string();
    if (!canBeReaperPath(path))
        throw InputError(target, "a REAPER project cannot hold this name; give the project a plainer one");
    media.store(clip, target);
    return path;
}

class ReaperWriter {
public:
    ReaperWriter(const DawTrack& master, int sampleRateHz, fs::path path, LinkedMedia& media)
        : path_(std::move(path)), media_(media) {
        open("REAPER_PROJECT 0.1 \"6.0\" 0");
        line("SAMPLERATE {} 1 0", sampleRateHz);
        // Items and envelopes keep their times. By default, setting the song's tempo would move and stretch them.
        line("TIMELOCKMODE 0");
        // Stated, as a user's defaults may differ: 0 dB, stereo balance, linear taper.
        for (const std::string_view setting : {"PANLAW 1", "PANMODE 3", "PANLAWFLAGS 2"}) line("{}", setting);
        line("MASTER_VOLUME {} 0 -1 -1 1", faderOf(master));
        addEnvelope("MASTERVOLENV2", master);
        for (const DawTrack& folder : master.children) addTrack(folder, 0);
        close();
    }

    std::string text;

private:
    template <class... Values>
    void line(fmt::format_string<Values...> format, Values&&... values) {
        text.append(2 * depth_, ' ');
        fmt::format_to(std::back_inserter(text), format, std::forward<Values>(values)...);
        text += '\n';
    }

    void open(std::string_view heading) {
        line("<{}", heading);
        ++depth_;
    }

    void close() {
        --depth_;
        line(">");
    }

    /// The fader multiplies the envelope, so the gain is in one of them only.
    static std::string faderOf(const DawTrack& track) {
        return projectNumber(track.automated() ? 1.0 : track.volume.front().gain);
    }

    void addEnvelope(std::string_view kind, const DawTrack& track) {
        if (!track.automated()) return;
        open(kind);
        line("ACT 1 -1");
        line("VIS 1 1 1");
        for (const GainPoint& point : track.volume)
            line("PT {} {} 0", projectNumber(point.seconds), projectNumber(point.gain));
        close();
    }

    void addItem(const DawClip& clip, const std::string& name) {
        open("ITEM");
        line("POSITION {}", projectNumber(clip.startSeconds));
        line("LENGTH {}", projectNumber(clip.seconds));
        for (const std::string_view setting : {"LOOP 0", "FADEIN 1 0 0", "FADEOUT 1 0 0"}) line("{}", setting);
        line("NAME {}", reaperText(name));
        line("SOFFS 0");
        if (clip.channel > 0) line("CHANMODE {}", clip.channel + 2);
        open(fmt::format("SOURCE {}", sourceTypeOf(clip.info.container)));
        line("FILE {}", reaperText(reaperPathOf(clip, path_, media_)));
        close();
        close();
    }

    /// Tracks form a flat list, in which the last of a folder says how many folders end with it.
    void addTrack(const DawTrack& track, int foldersEnding) {
        constexpr std::uint32_t ownColour = 0x1000000;
        const std::uint32_t rgb = track.colour;
        open("TRACK");
        line("NAME {}", reaperText(track.name));
        line("PEAKCOL {}", ownColour | (rgb & 0xFFU) << 16U | (rgb & 0xFF00U) | rgb >> 16U);
        line("AUTOMODE 0");
        line("PANLAWFLAGS 2");
        line("VOLPAN {} {} -1 -1 1", faderOf(track), projectNumber(track.balance));
        line("MUTESOLO {:d} 0 0", track.muted);
        if (track.clip)
            line("ISBUS {} {}", foldersEnding > 0 ? 2 : 0, -foldersEnding);
        else
            line("ISBUS 1 1");
        addEnvelope("VOLENV2", track);
        if (track.clip) addItem(*track.clip, track.name);
        close();
        for (const DawTrack& child : track.children)
            addTrack(child, &child == &track.children.back() ? foldersEnding + 1 : 0);
    }

    fs::path path_;
    LinkedMedia& media_;
    std::size_t depth_ = 0;
};

} // namespace

std::vector<PendingFile> reaperProject(const fs::path& path, const MixedSong& song, OutputGuard& guard) {
    const auto clips = chooseClips(song, reaperAbilities());
    LinkedMedia media(song, guard);
    const ReaperWriter writer(mixerOf(song, clips, reaperAbilities()), song.result.song.sampleRateHz, path, media);
    return std::move(media).with(stamped(textFile(path, writer.text)));
}

} // namespace poise
