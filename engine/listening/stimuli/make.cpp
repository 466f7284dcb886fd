#include "engine/listening/stimuli/make.h"

#include "engine/io/archive.h"
#include "engine/io/name_lock.h"
#include "engine/io/open_files.h"
#include "engine/io/text/text_file.h"
#include "engine/listening/manifest.h"
#include "engine/listening/running/journal.h"
#include "engine/listening/stimuli/pairs.h"
#include "engine/listening/stimuli/stimuli.h"
#include "engine/listening/stimuli/webmushra.h"
#include "engine/session/session_file.h"
#include "engine/support/checksum.h"
#include "engine/support/names.h"
#include "engine/support/statistics.h"

#include <fmt/format.h>

namespace poise::listening {
namespace {

namespace fs = std::filesystem;

/// Many trials may have the same warning, such as that of a codec's delay. It is then given once, with their names.
class TrialWarnings {
public:
    void add(const std::string& trial, const Warnings& warnings) {
        for (const Warning& warning : warnings) {
            std::vector<std::string>& trials = trialsOf_[warning.text];
            if (trials.empty()) texts_.push_back(warning.text);
            if (trials.empty() || trials.back() != trial) trials.push_back(trial);
        }
    }

    void giveTo(Warnings& warnings) const {
        for (const std::string& text : texts_)
            warnings.emplace_back(fmt::format("in {}: {}", shortQuotedList(trialsOf_.at(text)), text));
    }

private:
    std::vector<std::string> texts_;
    std::map<std::string, std::vector<std::string>> trialsOf_;
};

Warnings warningsAbout(const Item& item, const Trial& trial, Method method) {
    Warnings warnings;
    const bool isShort = trial.seconds < item.seconds - 0.01;
    const bool wantsWholeFiles =
        item.source.empty() && !item.lengthIsGiven && (item.isFromPattern || method == Method::mos);
    if (isShort && !wantsWholeFiles)
        warnings.emplace_back(fmt::format("the song ends, so the excerpt is only {:.1f} s long", trial.seconds));
    if (!isShort && wantsWholeFiles)
        warnings.emplace_back(fmt::format("the files are long, so listeners hear an excerpt of {:g} s", item.seconds));
    if (method == Method::rating && item.conditions.size() > 12)
        warnings.emplace_back("BS.1534 advises at most 12 stimuli in a trial");
    std::map<std::string, std::vector<std::string>> byChecksum;
    for (const Stimulus& stimulus : trial.stimuli) byChecksum[stimulus.sha256].push_back(stimulus.name);
    for (const auto& [checksum, names] : byChecksum)
        if (names.size() > 1) warnings.emplace_back(quotedList(names) + " are the same audio");
    return warnings;
}

/// A song's errors and warnings say which trial they are about.
MadeTrial makeNamedTrial(const Item& item, const fs::path& folder, Workshop& shop, TrialWarnings& warnings) {
    const auto about = [&item](std::string_view text) { return fmt::format("in \"{}\": {}", item.name, text); };
    try {
        JobContext own = shop.job.withOwnWarnings();
        Workshop ownShop{shop.plan, shop.scratch, shop.guard, own};
        MadeTrial made = makeTrial(item, folder, ownShop);
        warnings.add(item.name, own.warnings);
        warnings.add(item.name, warningsAbout(item, made.trial, shop.plan.method));
        return made;
    } catch (const UsageError& error) {
        throw InputError(about(error.what()));
    } catch (const InputError& error) {
        throw InputError(about(error.what()));
    }
}

std::vector<MadeTrial> makeTrials(Workshop& shop) {
    std::vector<MadeTrial> trials;
    if (isMatching(shop.plan.method)) {
        trials.push_back(makeMatchingTrial("stimuli", shop));
        return trials;
    }
    UniqueNames names;
    TrialWarnings warnings;
    for (const Item& item : shop.plan.items)
        trials.push_back(
            makeNamedTrial(item, fs::path("stimuli") / names.claim(slugOf(item.name, "trial")), shop, warnings));
    warnings.giveTo(shop.job.warnings);
    return trials;
}

/// Listeners set their volume on the stimuli, so the checks must suit the loudness that those really have.
double medianLufsOf(const Json& trials, double plannedLufs) {
    std::vector<double> levels;
    for (const Json& trial : trials)
        for (const Json& stimulus : trial["stimuli"])
            if (const Json& lufs = stimulus["integrated_lufs"]; lufs.is_number()) levels.push_back(lufs.get<double>());
    constexpr double loudestLufs = -10.0; // So that the noise does not clip.
    return std::min(levels.empty() ? plannedLufs : statistics::median(levels), loudestLufs);
}

/// The audio of a whole test, whose files have no names yet.
struct MadeSounds { // NOLINT(bugprone-exception-escape): the JSON library's destructor allocates.
    Json records;   ///< For the manifest.
    std::vector<PendingFile> files;
    std::vector<fs::path> inputs;
};

MadeSounds makeSounds(Workshop& shop, Test& test) {
    MadeSounds sounds;
    const auto take = [&sounds](MadeTrial made, Trial& trial, Json& record) {
        trial = made.trial;
        record = made.record;
        std::ranges::move(made.files, std::back_inserter(sounds.files));
        std::ranges::transform(made.inputs, std::back_inserter(sounds.inputs), fileOnDisk);
    };
    for (MadeTrial& trial : makeTrials(shop))
        take(std::move(trial), test.trials.emplace_back(), sounds.records["trials"].emplace_back());
    const double lufs = medianLufsOf(sounds.records["trials"], shop.plan.loudnessLufs);
    if (test.protocol.checksHeadphones)
        take(makeCheck("headphones", headphoneSounds(), lufs, shop), test.headphoneCheck,
             sounds.records["headphone_sounds"]);
    if (test.protocol.attentionChecks > 0)
        take(makeCheck("attention", attentionSounds(), lufs, shop), test.attentionCheck,
             sounds.records["attention_sounds"]);
    return sounds;
}

std::vector<Pair> pairsFor(const Plan& plan) {
    if (!isMatching(plan.method)) return {};
    auto pairs = balancedPairs(plan.items.size(), plan.pairCount, plan.seed);
    for (std::size_t i = 0; plan.hasSamePairs && i < plan.items.size(); ++i) pairs.push_back({i, i});
    return pairs;
}

/// Each stays open until all are complete.
std::size_t stimulusCountOf(const Plan& plan) {
    std::size_t count = (plan.protocol.checksHeadphones ? 2 * headphoneRounds + 1 : 0) +
                        (plan.protocol.attentionChecks > 0 ? mostBeeps : 0);
    for (const Item& item : plan.items) count += std::max<std::size_t>(item.conditions.size(), 1);
    return count;
}

std::optional<Test> testIn(const fs::path& folder) {
    return exists(manifestIn(folder)) ? std::optional(loadTest(folder)) : std::nullopt;
}

/// Only what the earlier test had, the new one has not, and nothing reads.
std::vector<fs::path> staleStimuli(const Test& earlier, std::span<const PendingFile> outputs,
                                   std::vector<fs::path> inputs) {
    std::vector<fs::path> kept = std::move(inputs);
    for (const PendingFile& output : outputs) kept.push_back(output.file().path());
    std::vector<fs::path> stale;
    std::error_code ignored;
    for (const Stimulus& stimulus : earlier.allStimuli()) {
        const fs::path path = earlier.folder / stimulus.file;
        const auto isThisFile = [&](const fs::path& other) { return equivalent(path, other, ignored); };
        if (std::ranges::count(kept, path) == 0 && std::ranges::none_of(kept, isThisFile)) stale.push_back(path);
    }
    return stale;
}

/// One that Poise wrote for an earlier test.
bool isStalePlan(const fs::path& path, const Plan& present) {
    return exists(path) && !equivalent(path, present.file) && isUneditedPlan(readTextFile(path));
}

constexpr std::string_view checksumComment = "# Checksum: ";

/// By this line Poise knows its own configuration when a kill has left that without a manifest.
std::string withChecksumLine(const std::string& yaml) {
    return fmt::format("{}{}{:016x}\n", yaml, checksumComment, checksum(yaml));
}

bool isUneditedConfiguration(const fs::path& path) {
    const std::string text = readTextFile(path);
    return text == withChecksumLine(text.substr(0, text.rfind(checksumComment)));
}

/// Unless `planText` is empty, it is saved as the plan's file.
MadeTest makeFrom(const Plan& plan, const std::string& planText, const fs::path& folder, Overwrite overwrite,
                  JobContext& job) {
    const fs::path configuration = folder / "webmushra.yaml";
    if (!testIn(folder) && exists(configuration) && overwrite != Overwrite::forced &&
        !isUneditedConfiguration(configuration))
        throw ProtectedFile(configuration, "it is there already");
    constexpr std::size_t documentsAndLocks = 7;
    reserveOpenFiles(stimulusCountOf(plan) + plan.items.size() + documentsAndLocks, job);

    OutputGuard guard(overwrite);
    planText.empty() ? guard.protect(plan.file) : guard.add(plan.file, OutputKind::document);
    if (plan.method == Method::rating) guard.add(configuration, OutputKind::document);
    guard.add(manifestIn(folder), OutputKind::document);

    Workshop shop{plan, folder / "scratch.wav", guard, job};
    MadeTest made;
    static_cast<Brief&>(made.test) = plan;
    made.test.folder = folder;
    made.test.pairs = pairsFor(plan);
    job.warnOfAll(plan.warnings);
    auto [records, files, inputs] = makeSounds(shop, made.test);
    made.manifest = manifestText(plan, made.test, records);
    if (!planText.empty()) files.push_back(textFile(plan.file, planText));
    if (plan.method == Method::rating)
        files.push_back(textFile(configuration, withChecksumLine(webMushraConfiguration(made.test))));
    files.push_back(textFile(manifestIn(folder), made.manifest));

    guard.addInputs(inputs); // Only now are all of them known.

    // This waits for another run that makes a test here, so that only a server can hold the folder's lock.
    const NameLock turn({&shop.scratch, 1});
    const FolderLock lock(folder, "the test is being served; stop the server first");
    const auto earlier = testIn(folder);
    if (!journalFilesOf(made.test).empty() && (!earlier || identityOf(*earlier) != identityOf(made.test)))
        throw InputError(made.test.resultsFolder(),
                         "it holds answers to other stimuli or other pages than these; choose another folder");

    const auto stale = earlier ? staleStimuli(*earlier, files, inputs) : std::vector<fs::path>{};
    std::vector<fs::path> obsolete = stale;
    if (planText.empty() && isStalePlan(folder / "plan.json", plan)) obsolete.push_back(folder / "plan.json");
    if (plan.method != Method::rating && exists(configuration) && isUneditedConfiguration(configuration))
        obsolete.push_back(configuration);
    guard.commit(files, obsolete);
    std::error_code ignored;
    for (const fs::path& path : stale) remove(path.parent_path(), ignored); // If it is empty.
    return made;
}

} // namespace

MadeTest makeTest(const fs::path& planFile, const fs::path& folder, Overwrite overwrite, JobContext& job) {
    return makeFrom(readPlan(readTextFile(planFile), planFile, job.caches), {}, folder, overwrite, job);
}

MadeTest makeStandardTest(const PlanOutline& outline, const fs::path& folder, Overwrite overwrite, JobContext& job) {
    const fs::path file = folder / "plan.json";
    if (overwrite != Overwrite::forced && exists(file) && !isUneditedPlan(readTextFile(file)))
        throw ProtectedFile(file, "it has been edited (to make the test from it, give it as the input)");

    const std::string text = standardPlan(outline, file, job);
    return makeFrom(readPlan(text, file, job.caches), text, folder, overwrite, job);
}

MadeTest makeSessionTest(const Session& session, const std::string& title, const fs::path& folder, JobContext& job) {
    if (exists(folder) && !is_empty(folder)) throw InputError(folder, "it is not empty; choose a new folder");
    const fs::path saved = folder / (slugOf(title, "song") + ".poise");
    saveSession(session, saved).commit();
    try {
        return makeStandardTest({.inputs = {saved}, .includesSessions = true}, folder, Overwrite::whatIsSafe, job);
    } catch (...) {
        std::error_code ignored;
        remove(saved, ignored);
        throw;
    }
}

} // namespace poise::listening
