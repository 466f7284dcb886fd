#include "engine/listening/protocol_fields.h"

#include "engine/listening/page_texts.h"

#include <fmt/format.h>

#include <cmath>

namespace poise::listening {
namespace {

std::vector<std::string> namesIn(const Field& list, std::size_t fewest, std::size_t most) {
    std::vector<std::string> names;
    std::ranges::transform(list.items(), std::back_inserter(names), nameIn);
    if (names.size() < fewest || names.size() > most)
        list.fail(fmt::format("expected from {} to {} of them", fewest, most));
    return names;
}

/// One text, in which each line is a paragraph, or a list of them.
std::vector<std::string> paragraphsIn(const Field& field) {
    std::vector<std::string> paragraphs;
    for (const Field& part : field.json().is_array() ? field.items() : std::vector{field})
        for (const std::string& line : splitAt("\n", part.text()))
            if (!line.empty()) paragraphs.push_back(plainText(line));
    return paragraphs;
}

Scale usualScale(Method method) {
    if (method == Method::bs1116)
        return {1.0,
                5.0,
                0.1,
                {"Very annoying", "Annoying", "Slightly annoying", "Perceptible, but not annoying", "Imperceptible"}};
    const std::vector<std::string> qualities{"Bad", "Poor", "Fair", "Good", "Excellent"};
    return method == Method::mos ? Scale{1.0, 5.0, 1.0, qualities} : Scale{0.0, 100.0, 1.0, qualities};
}

void readScale(const Field& field, Method method, Scale& scale) {
    field.allowOnly({"min", "max", "step", "labels"});
    if (const auto lowest = field.find("min")) scale.lowest = lowest->number(-100.0, 100.0);
    if (const auto highest = field.find("max")) scale.highest = highest->number(-100.0, 100.0);
    if (const auto step = field.find("step")) scale.step = step->number(0.001, 100.0);
    if (const auto labels = field.find("labels"))
        scale.labels = labels->items().empty() ? std::vector<std::string>{} : namesIn(*labels, 2, 11);
    const double steps = scale.range() / scale.step;
    if (steps < 0.5 || std::abs(steps - std::round(steps)) > 1e-6)
        field.fail(R"("max" must be above "min" by a whole number of steps)");
    if (method != Method::mos) return;
    if (steps > 10.5) field.fail("a scale for the method mos has up to 11 points");
    const auto gaps = static_cast<long>(scale.labels.size()) - 1;
    if (gaps > 0 && std::lround(steps) % gaps != 0)
        field.fail(fmt::format(R"({} labels cannot be spread evenly over {:.0f} points; give other "labels")",
                               scale.labels.size(), steps + 1.0));
}

Question readQuestion(const Field& field) {
    field.allowOnly({"name", "label", "type", "options", "min", "max", "optional", "when"});
    Question question{nameIn(field["name"]), nameIn(field.find("label").value_or(field["name"]))};
    if (field.find("min") || field.find("max")) question.type = QuestionType::number;
    if (field.find("options")) question.type = QuestionType::choice;
    if (const auto type = field.find("type")) {
        if (question.type != QuestionType::text && type->among(questionTypes) != question.type)
            type->fail(R"(only a choice has "options", and only a number has "min" and "max")");
        question.type = type->among(questionTypes);
    }
    if (question.type == QuestionType::choice) question.options = namesIn(field["options"], 2, 300);
    if (const auto lowest = field.find("min")) question.lowest = lowest->number(-1e9, 1e9);
    if (const auto highest = field.find("max")) question.highest = highest->number(question.lowest.value_or(-1e9), 1e9);
    if (const auto optional = field.find("optional")) question.isOptional = optional->flag();
    if (const auto when = field.find("when")) question.time = when->among(questionTimes);
    return question;
}

std::vector<Question> readQuestionnaire(const Field& list) {
    constexpr std::size_t mostQuestions = 40;
    std::vector<Question> questions;
    for (const Field& field : list.items()) {
        Question question = readQuestion(field);
        if (std::ranges::count(questions, question.name, &Question::name) > 0)
            field.fail(fmt::format("another question is named \"{}\" too", question.name));
        questions.push_back(std::move(question));
        if (questions.size() > mostQuestions) list.fail(fmt::format("it has more than {} questions", mostQuestions));
    }
    return questions;
}

Completion readCompletion(const Field& field) {
    field.allowOnly({"code", "url"});
    Completion completion;
    if (const auto code = field.find("code")) completion.code = nameIn(*code);
    if (const auto url = field.find("url")) {
        completion.url = nameIn(*url);
        if (!url->word().starts_with("https://") && !url->word().starts_with("http://"))
            url->fail("expected an address that starts with https:// or http://");
    }
    return completion;
}

void readWords(const Field& root, Protocol& protocol) {
    if (const auto language = root.find("language")) {
        protocol.language = nameIn(*language);
        const std::string tag = language->word();
        const std::size_t letters = splitAt("-", tag).front().size();
        if (tag.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-") != std::string::npos || letters < 2 ||
            letters > 3)
            language->fail(R"(expected a language tag, such as "de" or "pt-BR")");
    }
    if (const auto consent = root.find("consent")) protocol.consent = paragraphsIn(*consent);
    if (const auto instructions = root.find("instructions")) protocol.instructions = paragraphsIn(*instructions);
    if (const auto questions = root.find("questionnaire")) protocol.questionnaire = readQuestionnaire(*questions);
    if (const auto texts = root.find("texts"))
        for (const auto& [key, text] : texts->members()) protocol.texts[asciiLower(key)] = plainText(text.text());
}

void readRemoteSettings(const Field& root, Protocol& protocol) {
    if (const auto parameter = root.find("id_parameter")) protocol.idParameter = nameIn(*parameter);
    if (const auto check = root.find("headphone_check")) protocol.checksHeadphones = check->flag();
    if (const auto completion = root.find("completion")) protocol.completion = readCompletion(*completion);
    if (const auto completion = root.find("screened_out")) protocol.screenedOut = readCompletion(*completion);
}

void readPractice(const Field& field, const TrialsOutline& trials, Protocol& protocol) {
    if (!field.json().is_array()) {
        protocol.practicePages = field.wholeNumber(0, 20);
        return;
    }
    for (const Field& trial : field.items()) {
        if (std::ranges::count(trials.names, nameIn(trial)) == 0)
            trial.fail(unknownName("trial", nameIn(trial), trials.names));
        protocol.practiceTrials.insert(nameIn(trial));
    }
    if (protocol.practiceTrials.size() == trials.names.size()) field.fail("it leaves no trial for the test itself");
}

void readSchedule(const Field& root, Method method, const TrialsOutline& trials, Protocol& protocol) {
    if (const auto practice = root.find("practice")) readPractice(*practice, trials, protocol);
    std::size_t count = trials.names.size() - protocol.practiceTrials.size();
    if (const auto share = root.find("trials_per_listener"); share && share->wholeNumber(1, 10'000) < count)
        count = protocol.trialsPerListener = share->wholeNumber(1, count);
    // Ten right answers out of twelve show that one listener hears a difference.
    if (constexpr std::size_t answersToAPair = 12; method == Method::abx)
        protocol.repeats = (answersToAPair + count - 1) / count;
    if (const auto checks = root.find("attention_checks")) protocol.attentionChecks = checks->wholeNumber(0, 20);
    if (const auto ties = root.find("allow_ties"); ties && method == Method::ab) protocol.allowsTies = ties->flag();
}

Json completionJson(const Completion& completion) {
    const auto orNull = [](const std::string& text) { return text.empty() ? Json() : Json(text); };
    return {{"code", orNull(completion.code)}, {"url", orNull(completion.url)}};
}

} // namespace

std::string nameIn(const Field& field) {
    std::string name = trimmed(plainText(field.text()));
    if (name.empty()) field.fail("a name cannot be empty");
    return name;
}

std::vector<std::string> protocolKeys(Method method) {
    std::vector<std::string> keys{"language", "consent",      "instructions",    "questionnaire", "texts",
                                  "repeats",  "id_parameter", "headphone_check", "completion",    "screened_out"};
    if (!isMatching(method))
        keys.insert(keys.end(), {"practice", "trials_per_listener", "attention_checks", "screening"});
    if (isScoring(method)) keys.emplace_back("scale");
    if (method == Method::ab) keys.emplace_back("allow_ties");
    return keys;
}

Protocol readProtocol(const Field& root, Method method, const TrialsOutline& trials) {
    Protocol protocol;
    readWords(root, protocol);
    readRemoteSettings(root, protocol);
    if (isMatching(method))
        protocol.repeats = 2;
    else
        readSchedule(root, method, trials, protocol);
    if (const auto repeats = root.find("repeats")) protocol.repeats = repeats->wholeNumber(1, 20);
    if (constexpr std::size_t mostPages = 20'000; trials.pages * protocol.repeats > mostPages)
        root.fail(
            fmt::format("the test has {} pages, and may have up to {}", trials.pages * protocol.repeats, mostPages));
    protocol.scale = usualScale(method);
    if (const auto scale = root.find("scale")) readScale(*scale, method, protocol.scale);

    const TestTraits traits{method, protocol.scale, trials.purposes, protocol.attentionChecks > 0};
    if (const auto screening = root.find("screening")) {
        for (const Field& rule : screening->items())
            protocol.screening.insert(rule.parsedBy([&](const std::string& name) { return ruleCalled(name, traits); }));
    } else {
        protocol.screening = usualRules(traits);
    }
    return protocol;
}

Json scaleJson(const Scale& scale) {
    return {{"min", scale.lowest}, {"max", scale.highest}, {"step", scale.step}, {"labels", scale.labels}};
}

Json questionJson(const Question& question) {
    Json json{{"name", question.name},
              {"label", question.label},
              {"type", questionTypes.nameOf(question.type)},
              {"when", questionTimes.nameOf(question.time)},
              {"optional", question.isOptional}};
    if (!question.options.empty()) json["options"] = question.options;
    if (question.lowest) json["min"] = *question.lowest;
    if (question.highest) json["max"] = *question.highest;
    return json;
}

void writeProtocol(const Protocol& protocol, Method method, Json& root) {
    Json all{
        {"language", protocol.language},
        {"consent", protocol.consent},
        {"instructions", protocol.instructions},
        {"questionnaire", Json::array()},
        {"texts", pageTexts(protocol, method)},
        {"scale", scaleJson(protocol.scale)},
        {"allow_ties", protocol.allowsTies},
        {"repeats", protocol.repeats},
        {"practice", protocol.practiceTrials.empty() ? Json(protocol.practicePages) : Json(protocol.practiceTrials)},
        {"trials_per_listener", protocol.trialsPerListener > 0 ? Json(protocol.trialsPerListener) : Json()},
        {"id_parameter", protocol.idParameter.empty() ? Json() : Json(protocol.idParameter)},
        {"headphone_check", protocol.checksHeadphones},
        {"attention_checks", protocol.attentionChecks},
        {"completion", completionJson(protocol.completion)},
        {"screened_out", completionJson(protocol.screenedOut)},
        {"screening", Json::array()}};
    for (const Question& question : protocol.questionnaire) all["questionnaire"].push_back(questionJson(question));
    for (const Rule rule : protocol.screening) all["screening"].push_back(ruleNames.nameOf(rule));
    for (const std::string& key : protocolKeys(method)) root[key] = all[key];
}

} // namespace poise::listening
