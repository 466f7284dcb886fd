#include "engine/listening/stimuli/file_versions.h"

#include "engine/io/reader_adapters.h"
#include "engine/listening/stimuli/delay.h"

#include <fmt/format.h>

namespace poise::listening {
namespace {

/// So much silence at the end of a stimulus lies under its fade.
constexpr double unheardPaddingSeconds = 0.05;

/// Codecs pad a file by up to about this much.
constexpr double codecPaddingSeconds = 0.25;

struct PlacedFile {
    const Condition* condition;
    Clip clip;
    std::ptrdiff_t delayFrames = 0; ///< That is taken out.
};

Clip clipOfFile(const Condition& condition, Cut cut, std::ptrdiff_t delayFrames, Caches& caches) {
    cut = cutWithOffset(condition, cut);
    const std::ptrdiff_t first = static_cast<std::ptrdiff_t>(cut.first) + delayFrames;
    cut.first = static_cast<std::size_t>(std::max<std::ptrdiff_t>(first, 0));
    auto reader = resampled(atMostStereo(openAudio(condition.file, caches)), cut.sampleRateHz);
    return {delayedBy(static_cast<std::size_t>(std::max<std::ptrdiff_t>(-first, 0)), std::move(reader)), cut};
}

/// The version that the files must be in step with.
std::pair<const Condition*, const Clip*> timeBase(const Item& item, const Versions& mixed,
                                                  std::span<const PlacedFile> files) {
    for (const Condition& condition : item.conditions)
        if (const auto found = mixed.find(&condition); found != mixed.end()) return {&condition, &found->second.clip};
    for (const PlacedFile& file : files)
        if (file.condition->purpose == Purpose::reference) return {file.condition, &file.clip};
    return {files.front().condition, &files.front().clip};
}

void findDelays(const Item& item, const Versions& mixed, std::span<PlacedFile> files, Workshop& shop) {
    const auto base = timeBase(item, mixed, files);
    const auto delays = shop.job.workers.map(files.size(), [&](std::size_t i) {
        return files[i].condition == base.first ? std::optional<std::ptrdiff_t>(0)
                                                : delayOf(files[i].clip, *base.second);
    });
    for (std::size_t i = 0; i < files.size(); ++i) {
        const Condition& condition = *files[i].condition;
        if (!delays[i] && base.first->purpose == Purpose::reference)
            shop.job.warnings.emplace_back(
                fmt::format(R"(no one delay fits "{}" to "{}", so Poise cannot tell whether they are in step)",
                            condition.name, base.first->name));
        if (delays[i].value_or(0) == 0) continue;
        const bool aligns = shop.plan.aligns && !condition.offsetSeconds;
        if (aligns) files[i].delayFrames = *delays[i];
        shop.job.warnings.emplace_back(
            fmt::format(R"("{}" is {:.1f} ms {} than "{}", {})", condition.name,
                        1000.0 * std::abs(static_cast<double>(*delays[i])) / base.second->sampleRateHz(),
                        *delays[i] > 0 ? "later" : "earlier", base.first->name,
                        aligns ? "so Poise has aligned it" : "which listeners can hear when they switch"));
    }
}

/// Ends the excerpt with the shortest file if the others have only padding beyond it, and otherwise with the longest.
void endWithTheFiles(std::span<PlacedFile> files, Cut& cut, Method method) {
    const auto [shortest, longest] =
        std::ranges::minmax_element(files, {}, [](const PlacedFile& file) { return file.clip.soundFrames(); });
    const auto [earliest, latest] = std::ranges::minmax_element(files, {}, &PlacedFile::delayFrames);
    const auto slack = static_cast<std::size_t>(codecPaddingSeconds * cut.sampleRateHz) +
                       static_cast<std::size_t>(latest->delayFrames - earliest->delayFrames);
    if (shortest->clip.soundFrames() < static_cast<std::size_t>(0.1 * cut.sampleRateHz))
        throw InputError(shortest->condition->file, "it has less than 0.1 s of the excerpt");
    const bool isPadding = isSwitching(method) && longest->clip.soundFrames() <= shortest->clip.soundFrames() + slack;
    cut.frames = (isPadding ? shortest : longest)->clip.soundFrames();
    for (PlacedFile& file : files) file.clip.shorten(isSwitching(method) ? cut.frames : file.clip.soundFrames());
}

bool endsEarly(const Clip& clip) {
    return static_cast<double>(clip.frames() - clip.soundFrames()) > unheardPaddingSeconds * clip.sampleRateHz();
}

} // namespace

Cut cutWithOffset(const Condition& condition, Cut cut) {
    const double first =
        static_cast<double>(cut.first) + std::round(condition.offsetSeconds.value_or(0.0) * cut.sampleRateHz);
    if (first < 0.0) throw InputError(condition.file, "with its offset, the excerpt would start before it does");
    cut.first = static_cast<std::size_t>(first);
    return cut;
}

void requireWholeExcerpt(const Condition& condition, const Clip& clip, const Cut& cut) {
    if (!endsEarly(clip)) return;
    throw InputError(
        condition.file,
        fmt::format(
            R"(it ends before the excerpt of {:g} s from {:g} s does; choose another with "start_s" and "length_s")",
            cut.seconds(), cutWithOffset(condition, cut).startSeconds()));
}

void addFileVersions(const Item& item, Cut& cut, Versions& versions, Workshop& shop) {
    std::vector<PlacedFile> files;
    for (const Condition& condition : item.conditions)
        if (condition.recipe == Recipe::file)
            files.push_back({&condition, clipOfFile(condition, cut, 0, shop.job.caches)});
    if (files.empty()) return;
    if (isSwitching(shop.plan.method)) findDelays(item, versions, files, shop);

    const auto [earliest, latest] = std::ranges::minmax_element(files, {}, &PlacedFile::delayFrames);
    const bool isMoved = earliest->delayFrames < 0 || latest->delayFrames > 0;
    const bool takesWholeFiles = item.isFromPattern || !isSwitching(shop.plan.method);
    const bool followsFiles = versions.empty() && (isMoved || takesWholeFiles);
    if (followsFiles) {
        const double startSeconds = cut.startSeconds();
        cut.first = std::max(cut.first, static_cast<std::size_t>(-earliest->delayFrames));
        if (const double lostSeconds = cut.startSeconds() - startSeconds; lostSeconds > unheardPaddingSeconds)
            shop.job.warnings.emplace_back(
                fmt::format("\"{}\" lacks the first {:.2f} s, so all stimuli start after that",
                            earliest->condition->name, lostSeconds));
        if (takesWholeFiles) cut.frames = static_cast<std::size_t>(std::lround(item.seconds * cut.sampleRateHz));
    }
    for (PlacedFile& file : files)
        if (followsFiles || file.delayFrames != 0)
            file.clip = clipOfFile(*file.condition, cut, file.delayFrames, shop.job.caches);
    if (followsFiles) endWithTheFiles(files, cut, shop.plan.method);

    for (PlacedFile& file : files) {
        const Condition& condition = *file.condition;
        if (!followsFiles || !takesWholeFiles) requireWholeExcerpt(condition, file.clip, cut);
        if (endsEarly(file.clip))
            shop.job.warnings.emplace_back(
                fmt::format("\"{}\" is shorter than the others, so it ends in silence", condition.name));
        const double offsetSeconds =
            condition.offsetSeconds.value_or(static_cast<double>(file.delayFrames) / cut.sampleRateHz);
        const Json settings{{"file", plainText(condition.file.filename().string())}, {"offset_s", offsetSeconds}};
        versions.emplace(&condition, Version{std::move(file.clip), settings});
    }
}

} // namespace poise::listening
