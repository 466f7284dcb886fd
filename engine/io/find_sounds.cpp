#include "engine/io/find_sounds.h"

#include "engine/io/archive.h"
#include "engine/io/formats/stem_file.h"
#include "engine/support/text.h"

#include <fmt/format.h>

namespace poise {

std::vector<FoundSound> soundsIn(const std::filesystem::path& path, StemFile stemFile, JobContext& job) {
    if (job.caches.inMemory(path) != nullptr) return {{0, path.stem().string(), openAudio(path, job.caches)->info()}};
    const File file = openInput(path, job.caches);
    const FoundSound main{0, path.stem().string(), openAudio(file)->info()};
    const std::size_t count = main.info.stream.count;
    if (count == 1) return {main};
    const auto stems = stemNamesIn(FileSection(file));
    if (!stems.empty() && stemFile == StemFile::asMix) return {main};

    std::vector<FoundSound> sounds;
    for (std::size_t stream = stems.empty() ? 1 : 2; stream <= count; ++stream) {
        try {
            const AudioInfo info = openAudio(file, {.stream = stream})->info();
            const std::string& title = stream - 2 < stems.size() ? stems[stream - 2] : info.stream.title;
            sounds.push_back({stream, asTrackName(title), info});
        } catch (const TooManyOpenFiles&) {
            throw;
        } catch (const InputError& error) {
            if (!stems.empty()) throw;
            job.warnings.emplace_back(fmt::format("{}; so its audio stream {} is passed over", error.what(), stream));
        }
    }
    const bool titlesTellNothing =
        stems.empty() && !sounds.empty() &&
        std::ranges::count(sounds, sounds.front().name, &FoundSound::name) == std::ssize(sounds);
    for (FoundSound& sound : sounds)
        if (titlesTellNothing || sound.name.empty()) sound.name = fmt::format("{} {}", main.name, sound.stream);
    return sounds;
}

std::string asTrackName(std::string_view label) {
    constexpr std::size_t mostBytes = 200;
    std::string name = plainText(label.substr(0, mostBytes));
    std::ranges::replace(name, '/', '-');
    return name;
}

} // namespace poise
