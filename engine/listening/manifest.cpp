#include "engine/listening/manifest.h"

#include "engine/io/sha256.h"
#include "engine/io/text/text_file.h"
#include "engine/listening/protocol_fields.h"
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

void readPairs(const Field& list, Test& test) {
    const std::size_t last = test.trials.front().stimuli.size() - 1;
    for (const Field& pair : list.items()) {
        const auto sounds = pair.items();
        if (sounds.size() != 2) pair.fail("expected two sounds");
        test.pairs.push_back({sounds[0].wholeNumber(0, last), sounds[1].wholeNumber(0, last)});
    }
}

/// The settings that decide which pages a listener gets, and what their answers mean.
std::string scheduleOf(const Protocol& protocol) {
    std::string facts = fmt::format("{} {} {} {} {} {} {} {} {}\n", protocol.scale.lowest, protocol.scale.highest,
                                    protocol.scale.step, protocol.allowsTies, protocol.repeats, protocol.practicePages,
                                    protocol.trialsPerListener, protocol.checksHeadphones, protocol.attentionChecks);
    for (const std::string& trial : protocol.practiceTrials) facts += trial + "\n";
    for (const Question& question : protocol.questionnaire)
        facts += fmt::format("{} {}\n", questionTimes.nameOf(question.time), question.name);
    return facts;
}

/// That of every test of the first release, whose results do not hold it.
std::string plainScheduleOf(const Test& test) {
    Protocol plain;
    if (isMatching(test.method)) plain.repeats = test.protocol.repeats;
    return scheduleOf(plain);
}

} // namespace

std::filesystem::path manifestIn(const std::filesystem::path& folder) {
    return folder / "manifest.json";
}

std::string manifestText(const Plan& plan, const Test& test, const Json& records) {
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
    manifest["match_loudness"] = plan.matchesLoudness;
    if (isMatching(plan.method))
        manifest["pairs"] = test.pairs;
    else
        manifest["balance_on"] = balanceChoices.nameOf(plan.balanceOn);
    writeProtocol(plan.protocol, plan.method, manifest);
    manifest.update(records);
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
    if (const auto matches = root.find("match_loudness")) test.matchesLoudness = matches->flag();
    TrialsOutline outline;
    for (const Field& field : root["trials"].items()) {
        const Trial& trial = test.trials.emplace_back(readMadeTrial(field));
        if (std::ranges::count(outline.names, trial.name) > 0) field.fail("another trial has its name");
        if (test.method == Method::bs1116 && !trial.reference()) field.fail("it has no reference");
        outline.names.push_back(trial.name);
        outline.pages += pagesOfTrial(test.method, trial.stimuli.size(), trial.reference() != nullptr);
        for (const Stimulus& stimulus : trial.stimuli) outline.purposes.insert(stimulus.purpose);
    }
    if (test.trials.empty()) root["trials"].fail("the list is empty");
    test.protocol = readProtocol(root, test.method, outline);
    if (test.protocol.checksHeadphones) test.headphoneCheck = readMadeTrial(root["headphone_sounds"]);
    if (test.protocol.attentionChecks > 0) test.attentionCheck = readMadeTrial(root["attention_sounds"]);
    if (isMatching(test.method)) readPairs(root["pairs"], test);
    return test;
}

std::string identityOf(const Test& test) {
    // Saved results hold this, so what enters it can never change.
    std::string facts = fmt::format("{} {} {}\n", methods.nameOf(test.method), test.seed,
                                    isMatching(test.method) ? test.protocol.repeats : 2);
    for (const Pair& pair : test.pairs) facts += fmt::format("{} {}\n", pair[0], pair[1]);
    for (const Trial& trial : test.trials)
        for (const Stimulus& stimulus : trial.stimuli)
            facts += fmt::format("{}\n{}\n{} {}\n", trial.name, stimulus.name, stimulus.purpose == Purpose::reference,
                                 stimulus.sha256);
    if (scheduleOf(test.protocol) != plainScheduleOf(test)) facts += scheduleOf(test.protocol);
    return sha256OfText(facts).substr(0, 16);
}

} // namespace poise::listening
