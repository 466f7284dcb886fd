#include "engine/listening/stimuli/webmushra.h"

#include "engine/export/report/html.h"
#include "engine/io/text/json_document.h"
#include "engine/support/names.h"

#include <fmt/format.h>

namespace poise::listening {
namespace {

/// A JSON string is also a YAML string.
std::string yamlText(const std::string& text) {
    return Json(text).dump();
}

std::string urlOf(const Stimulus& stimulus) {
    return yamlText("configs/poise/" + stimulus.file.generic_string());
}

/// Results name a condition by its key, so each has one of its own through the whole test.
std::map<std::string, std::string> keysOfConditions(const Test& test) {
    UniqueNames names;
    for (const char* own : {"reference", "anchor35", "anchor70"}) names.claim(own);
    std::map<std::string, std::string> keys;
    for (const Trial& trial : test.trials)
        for (const Stimulus& stimulus : trial.stimuli)
            if (!keys.contains(stimulus.name)) keys[stimulus.name] = names.claim(slugOf(stimulus.name, "sound"));
    return keys;
}

std::string ratingPage(const Trial& trial, const Test& test, UniqueNames& ids,
                       const std::map<std::string, std::string>& keys) {
    const Stimulus* reference = trial.reference();
    // Ids and keys reach webMUSHRA's pages and results unescaped, so they are kept plain.
    std::string page =
        fmt::format("    - type: {}\n      id: {}\n      name: {}\n      content: {}\n",
                    reference ? "mushra" : "likert_multi_stimulus", yamlText(ids.claim(slugOf(trial.name, "trial"))),
                    yamlText(html::escaped(test.title)), yamlText(html::escaped(test.question)));
    if (reference) {
        const bool strict = trial.seconds <= 12.0 && trial.stimuli.size() <= 13;
        page += fmt::format("      enableLooping: true\n      strict: {}\n      reference: {}\n"
                            "      createAnchor35: false\n      createAnchor70: false\n",
                            strict, urlOf(*reference));
    } else {
        page += "      mustRate: true\n      response:\n";
        int value = 0;
        for (const char* label : {"Bad", "Poor", "Fair", "Good", "Excellent"})
            page += fmt::format("        - value: {}\n          label: {}\n", ++value, label);
    }
    page += "      stimuli:\n";
    for (const Stimulus& stimulus : trial.stimuli)
        if (&stimulus != reference)
            page += fmt::format("        {}: {}\n", yamlText(keys.at(stimulus.name)), urlOf(stimulus));
    return page;
}

} // namespace

std::string webMushraConfiguration(const Test& test) {
    constexpr std::string_view frame =
        R"(# Written by Poise. Copy this folder to webMUSHRA's configs/poise, and open /?config=poise/webmushra.yaml
testname: {}
testId: {}
bufferSize: 2048
stopOnErrors: true
showButtonPreviousPage: true
remoteService: service/write.php
pages:
  -
    - random
{}  - type: finish
    name: Done
    content: Thank you.
    showResults: false
    writeResults: true
    questionnaire:
      - type: text
        name: listener
        label: Listener code
)";
    std::string pages;
    UniqueNames ids;
    const auto keys = keysOfConditions(test);
    for (const Trial& trial : test.trials)
        if (!test.protocol.practiceTrials.contains(trial.name)) pages += ratingPage(trial, test, ids, keys);
    return fmt::format(frame, yamlText(html::escaped(test.title)), yamlText(slugOf(test.title, "poise")), pages);
}

} // namespace poise::listening
