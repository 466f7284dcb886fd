#include "engine/listening/manifest.h"

#include "engine/io/sha256.h"
#include "engine/io/text/text_file.h"
#include "engine/session/model_fields.h"

#include <fmt/format.h>

namespace poise::listening {
namespace {

constexpr std::string_view manifestFormat = "poise-listening-test";

Stimulus readStimulus(const Field& field) {
    const auto file = std::filesystem::path(field["file"].text()).lexically_normal();
    if (file.empty() || *file.begin() != "stimuli")
        field["file"].fail("a stimulus must lie in the test's folder stimuli");
    return {field["name"].text(), field["purpose"].among(purposes), file, field["sha256"].word()};
}

Trial readMadeTrial(const Field& field) {
    Trial trial{field["name"].text(),
                static_cast<int>(field["sample_rate"].wholeNumber(1, 1'000'000)),
                field["length_s"].number(0.0, 1e4),
                {}};
    std::ranges::transform(field["stimuli"].items(), std::back_inserter(trial.stimuli), readStimulus);
    if (trial.stimuli.size() < 2) field["stimuli"].fail("expected two or more");
    return trial;
}

} // namespace

std::filesystem::path manifestIn(const std::filesystem::path& folder) {
    return folder / "manifest.json";
}

std::string manifestText(const Plan& plan, const Test& test, const Json& trials) {
    Json manifest{{"format", manifestFormat},
                  {"version", 1},
                  {"poise_version", POISE_VERSION},
                  {"title", plan.title},
                  {"question", plan.question},
                  {"method", methods.nameOf(plan.method)},
                  {"seed", plan.seed}};
    writeModel(plan.model, manifest);
    manifest["unit"] = unitName(plan.model.info->unit);
    manifest["loudness_lufs"] = plan.loudnessLufs;
    manifest["fade_s"] = plan.fadeSeconds;
    if (plan.method == Method::rating) {
        manifest["balance_on"] = balanceChoices.nameOf(plan.balanceOn);
    } else {
        manifest["repeats"] = plan.repeats;
        manifest["pairs"] = test.pairs;
    }
    manifest["trials"] = trials;
    manifest["plan"] = Json::parse(plan.json);
    return manifest.dump(2) + "\n";
}

Test loadTest(const std::filesystem::path& folder) {
    if (std::error_code ignored; !exists(manifestIn(folder), ignored))
        throw InputError(folder,
                         "it is not a listening test, as it has no manifest.json; make one with poise listen make");
    const JsonDocument document(readTextFile(manifestIn(folder)), manifestIn(folder));
    const Field root = document.root();
    root.expectFormat(manifestFormat, 1);

    Test test;
    test.folder = folder;
    test.title = root["title"].text();
    test.question = root["question"].text();
    test.method = root["method"].among(methods);
    test.seed = root["seed"].wholeNumber(0, UINT32_MAX);
    std::ranges::transform(root["trials"].items(), std::back_inserter(test.trials), readMadeTrial);
    if (test.trials.empty()) root["trials"].fail("the list is empty");
    if (test.method == Method::rating) return test;

    test.repeats = root["repeats"].wholeNumber(1, 20);
    const std::size_t last = test.trials.front().stimuli.size() - 1;
    for (const Field& pair : root["pairs"].items()) {
        const auto sounds = pair.items();
        if (sounds.size() != 2) pair.fail("expected two sounds");
        test.pairs.push_back({sounds[0].wholeNumber(0, last), sounds[1].wholeNumber(0, last)});
    }
    return test;
}

std::string identityOf(const Test& test) {
    // Saved results hold this, so what enters it can never change.
    std::string facts = fmt::format("{} {} {}\n", methods.nameOf(test.method), test.seed, test.repeats);
    for (const Pair& pair : test.pairs) facts += fmt::format("{} {}\n", pair[0], pair[1]);
    for (const Trial& trial : test.trials)
        for (const Stimulus& stimulus : trial.stimuli)
            facts += fmt::format("{}\n{}\n{} {}\n", trial.name, stimulus.name, stimulus.purpose == Purpose::reference,
                                 stimulus.sha256);
    return sha256OfText(facts).substr(0, 16);
}

} // namespace poise::listening
