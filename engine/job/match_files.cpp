#include "engine/job/match_files.h"

#include "engine/io/archive.h"
#include "engine/io/audio_writer.h"
#include "engine/io/find_audio.h"
#include "engine/io/find_sounds.h"
#include "engine/io/open_files.h"
#include "engine/io/reader_adapters.h"
#include "engine/session/session.h"
#include "engine/support/errors.h"
#include "engine/support/names.h"

#include <fmt/format.h>

namespace poise {
namespace {

Playable playableFile(const std::filesystem::path& path, std::size_t stream, Caches& caches) {
    return {Measurement{path, stream}.label(),
            [path, stream, &caches] { return openAudio(path, caches, {.stream = stream}); }};
}

} // namespace

MatchedFiles matchFiles(const MatchRequest& request, JobContext& job) {
    MatchedFiles result;
    std::vector<Playable>& sounds = result.sounds;
    const bool writes = !request.folder.empty();
    std::vector<std::filesystem::path> untouchable;
    UniqueNames names;
    for (const FoundFile& file : findAudio(request.inputs, Session::mostTracks, job)) {
        if (std::error_code ignored; file.inSubFolder && equivalent(file.path.parent_path(), request.folder, ignored))
            continue; // What an earlier run wrote.
        for (const FoundSound& sound : soundsIn(file.path, StemFile::asMix, job)) {
            const std::string stem = file.path.stem().string();
            const std::string wanted =
                sound.name.starts_with(stem) ? sound.name : fmt::format("{} {}", stem, sound.name);
            const std::string name = names.claim(wanted);
            result.inputs.push_back(file.path);
            if (writes) result.outputs.push_back(request.folder / (name + ".wav"));
            if (writes && name != wanted)
                job.warnings.emplace_back(
                    fmt::format("{}: its name is taken, so it becomes {}.wav", file.path.string(), name));
            sounds.push_back(playableFile(file.path, sound.stream, job.caches));
        }
        untouchable.push_back(fileOnDisk(file.path));
    }
    if (sounds.empty()) throw InputError(request.folder, "the only audio is in this folder, which is for the output");

    LoudnessGoal goal{.model = request.model, .meanLufs = request.meanLufs};
    if (!request.likeFile.empty()) {
        goal.like = playableFile(request.likeFile, 0, job.caches);
        untouchable.push_back(fileOnDisk(request.likeFile));
    }
    OutputGuard guard(request.overwrite);
    guard.addInputs(untouchable);
    for (const auto& output : result.outputs) guard.add(output, OutputKind::namedByPoise);
    reserveOpenFiles(result.outputs.size() + openFilesPerWorker + 1, job);

    job.warnOfAll(request.model.caveats());
    result.matched = findMatchingGains(sounds, goal, job);
    for (const MatchedSound& sound : result.matched.sounds) job.warnOfAll(sound.after.warnings);
    if (result.matched.loweredLu > 0.0)
        job.warnings.emplace_back(fmt::format("{} would clip, so all are lowered together, by {:.2f} LU",
                                              sounds[result.matched.peakiest].name, result.matched.loweredLu));
    if (!writes) return result;

    Progress progress(job.listener, "Writing", sounds.size());
    auto files = job.workers.map(sounds.size(), [&](std::size_t i) {
        const auto reader = amplified(sounds[i].open(), result.matched.sounds[i].gainDb);
        PendingFile file = audioFile(result.outputs[i], *reader, PcmFormat::int24, Origin::poiseStem);
        progress.advance(1);
        return file;
    });
    guard.commit(files);
    return result;
}

} // namespace poise
