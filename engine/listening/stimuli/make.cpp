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

#include <fmt/format.h>

namespace poise::listening {
namespace {

namespace fs = std::filesystem;

/// A song's errors and warnings say which trial they are about.
MadeTrial makeNamedTrial(const Item& item, const fs::path& folder, Workshop& shop) {
    const auto about = [&item](std::string_view text) { return fmt::format("in \"{}\": {}", item.name, text); };
    try {
        JobContext own = shop.job.withOwnWarnings();
        Workshop ownShop{shop.plan, shop.scratch, shop.guard, own};
        MadeTrial made = makeRatingTrial(item, folder, ownShop);
        if (made.trial.seconds < item.seconds - 0.01)
            own.warnings.emplace_back(
                fmt::format("the song ends, so the excerpt is only {:.1f} s long", made.trial.seconds));
        if (item.conditions.size() > 12) own.warnings.emplace_back("BS.1534 advises at most 12 stimuli in a trial");
        for (const Warning& warning : own.warnings)
            if (const Warning said = about(warning.text); std::ranges::count(shop.job.warnings, said) == 0)
                shop.job.warnings.emplace_back(said);
        return made;
    } catch (const UsageError& error) {
        throw InputError(about(error.what()));
    } catch (const InputError& error) {
        throw InputError(about(error.what()));
    }
}

std::vector<MadeTrial> makeTrials(Workshop& shop) {
    std::vector<MadeTrial> trials;
    if (shop.plan.method != Method::rating) {
        trials.push_back(makeMatchingTrial("stimuli", shop));
        return trials;
    }
    UniqueNames names;
    for (const Item& item : shop.plan.items)
        trials.push_back(makeNamedTrial(item, fs::path("stimuli") / names.claim(slugOf(item.name, "trial")), shop));
    return trials;
}

std::vector<Pair> pairsFor(const Plan& plan) {
    if (plan.method == Method::rating) return {};
    auto pairs = balancedPairs(plan.items.size(), plan.pairCount, plan.seed);
    for (std::size_t i = 0; plan.hasSamePairs && i < plan.items.size(); ++i) pairs.push_back({i, i});
    return pairs;
}

/// Each stays open until all are complete.
std::size_t stimulusCountOf(const Plan& plan) {
    std::size_t count = 0;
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
    for (const Trial& trial : earlier.trials) {
        for (const Stimulus& stimulus : trial.stimuli) {
            const fs::path path = earlier.folder / stimulus.file;
            const auto isThisFile = [&](const fs::path& other) {
                return path == other || equivalent(path, other, ignored);
            };
            if (std::ranges::none_of(kept, isThisFile)) stale.push_back(path);
        }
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
    std::vector<PendingFile> files;
    planText.empty() ? guard.protect(plan.file) : guard.add(plan.file, OutputKind::document);
    if (plan.method == Method::rating) guard.add(configuration, OutputKind::document);
    guard.add(manifestIn(folder), OutputKind::document);

    Workshop shop{plan, folder / "scratch.wav", guard, job};
    MadeTest made;
    static_cast<Brief&>(made.test) = plan;
    made.test.folder = folder;
    made.test.pairs = pairsFor(plan);
    Json records;
    std::vector<fs::path> inputs;
    for (MadeTrial& trial : makeTrials(shop)) {
        made.test.trials.push_back(trial.trial);
        records.push_back(trial.record);
        std::ranges::move(trial.files, std::back_inserter(files));
        std::ranges::transform(trial.inputs, std::back_inserter(inputs), fileOnDisk);
    }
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
                         "it holds answers to other stimuli than these; choose another folder");

    const auto stale = earlier ? staleStimuli(*earlier, files, inputs) : std::vector<fs::path>{};
    std::vector<fs::path> obsolete = stale;
    if (planText.empty() && isStalePlan(folder / "plan.json", plan)) obsolete.push_back(folder / "plan.json");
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
