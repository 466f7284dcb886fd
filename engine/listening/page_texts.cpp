#include "engine/listening/page_texts.h"

#include "engine/support/assets.h"

#include <fmt/format.h>

namespace poise::listening {
namespace {

const Json& englishTexts() {
    static const Json groups = Json::parse(asset("listen/texts.json"));
    return groups;
}

std::vector<std::string> groupsShown(const Protocol& protocol, Method method) {
    std::vector<std::string> groups{"all", std::string(methods.nameOf(method))};
    for (const auto& [isShown, group] : {
             std::pair(!isMatching(method), "trials"),
             {isSwitching(method), "transport"},
             {protocol.allowsTies, "ties"},
             {!protocol.consent.empty(), "consent"},
             {!protocol.questionnaire.empty(), "questionnaire"},
             {protocol.practicePages > 0 || !protocol.practiceTrials.empty(), "practice"},
             {protocol.checksHeadphones, "headphones"},
             {protocol.attentionChecks > 0, "attention"},
             {!protocol.idParameter.empty(), "id"},
             {!(protocol.completion.code + protocol.screenedOut.code).empty(), "completion_code"},
             {!(protocol.completion.url + protocol.screenedOut.url).empty(), "completion_url"},
             {!protocol.screening.empty(), "rules"},
         })
        if (isShown) groups.emplace_back(group);
    for (const Rule rule : protocol.screening) groups.push_back(fmt::format("rule_{}", ruleNames.nameOf(rule)));
    return groups;
}

void checkPlaceholders(const Field& field, const std::string& english) {
    const std::string text = field.text();
    for (std::size_t open = text.find('{'); open != std::string::npos; open = text.find('{', open + 1)) {
        const std::string placeholder = text.substr(open, text.find('}', open) - open + 1);
        if (placeholder.ends_with('}') && english.find(placeholder) == std::string::npos)
            field.fail(fmt::format("nothing would fill {}; the English text is \"{}\"", placeholder, english));
    }
}

} // namespace

Json pageTexts(const Protocol& protocol, Method method) {
    Json texts = Json::object();
    for (const std::string& group : groupsShown(protocol, method)) texts.update(englishTexts().at(group));
    for (const auto& [key, text] : protocol.texts)
        if (texts.contains(key)) texts[key] = text;
    return texts;
}

void checkTexts(const Field& texts, Method method) {
    Json english = Json::object();
    for (const Json& group : englishTexts()) english.update(group);
    english.update(englishTexts().at(std::string(methods.nameOf(method))));
    std::vector<std::string> keys;
    for (const auto& entry : english.items()) keys.push_back(entry.key());
    for (const auto& [key, field] : texts.members()) {
        if (!english.contains(asciiLower(key))) field.fail(unknownName("text", key, keys));
        checkPlaceholders(field, english[asciiLower(key)]);
    }
}

} // namespace poise::listening
