#include "engine/listening/plans/plan.h"

#include "engine/io/text/text_file.h"
#include "engine/listening/plans/plan_conditions.h"
#include "engine/roles/suggestions.h"
#include "engine/session/model_fields.h"

#include <fmt/format.h>

namespace poise::listening {
namespace {

constexpr std::string_view planFormat = "poise-listening-plan";
constexpr std::size_t mostConditions = 24, mostItems = 500;

double secondsIn(const Field& settings, double otherwise) {
    const auto length = settings.find("length_s");
    return length ? length->number(lengthLimitsSeconds.lowest, lengthLimitsSeconds.highest) : otherwise;
}

/// What a trial and a sound have in common.
Item readItem(const Field& field, std::filesystem::path source, double seconds) {
    Item item;
    item.source = std::move(source);
    const auto named = item.source.has_filename() ? item.source : item.source.parent_path();
    const bool hasName = field.find("name") || item.source.empty();
    item.name =
        hasName ? nameIn(field["name"]) : plainText((is_directory(named) ? named.filename() : named.stem()).string());
    item.seconds = secondsIn(field, seconds);
    if (const auto start = field.find("start_s"))
        item.startSeconds = start->number(startLimitsSeconds.lowest, startLimitsSeconds.highest);
    return item;
}

void checkConditions(const Field& trial, const Item& item) {
    const auto& conditions = item.conditions;
    if (conditions.size() < 2 || conditions.size() > mostConditions)
        trial.fail(
            fmt::format("a trial takes from 2 to {} conditions, and this has {}", mostConditions, conditions.size()));
    const auto references = std::ranges::count(conditions, Purpose::reference, &Condition::purpose);
    if (references > 1) trial.fail("it has more than one reference");
    for (const Condition& condition : conditions) {
        if (condition.recipe == Recipe::lowPass && (references == 0 || condition.purpose == Purpose::reference))
            trial.fail(fmt::format(R"("{}" filters the reference, so another condition needs "purpose": "reference")",
                                   condition.name));
        if (condition.recipe <= Recipe::unbalanced && item.source.empty())
            trial.fail(fmt::format(R"("{}" is mixed from tracks, so the trial needs a "song")", condition.name));
    }
}

Item readTrial(const Field& field, const Field& root, const ConditionReader& reader) {
    field.allowOnly({"name", "song", "start_s", "length_s", "roles", "conditions"});
    const auto song = field.find("song");
    Item item = readItem(field, song ? reader.pathIn(*song) : "", secondsIn(root, 20.0));
    if (const auto roles = field.find("roles")) {
        for (const auto& [track, role] : roles->members()) {
            item.roles.emplace_back(track, findRole(role.word()));
            if (!item.roles.back().second) role.fail(unknownRole(role.word()));
        }
    }
    for (const Field& owner : {root, field})
        if (const auto list = owner.find("conditions")) reader.read(*list, item.conditions);
    checkConditions(field, item);
    return item;
}

Item readSound(const Field& field, const Field& root, const ConditionReader& reader) {
    field.allowOnly({"name", "file", "start_s", "length_s"});
    return readItem(field, reader.pathIn(field["file"]), secondsIn(root, 4.0));
}

/// Few sounds are matched in every pair, as in Ward 2017, section 6.2. More get five partners each, as in 6.3.
void readPairing(const Field& root, Plan& plan) {
    const std::size_t sounds = plan.items.size();
    if (sounds < 2) root["sounds"].fail("matching needs two sounds or more");
    const std::size_t all = sounds * (sounds - 1) / 2;
    plan.pairCount = std::min(all, (5 * sounds + 1) / 2);
    if (const auto pairs = root.find("pairs"))
        plan.pairCount =
            pairs->json().is_string() && pairs->word() == "all" ? all : pairs->wholeNumber(sounds - 1, all);
    const auto same = root.find("same_pairs");
    plan.hasSamePairs = same ? same->flag() : plan.pairCount == all;
    if (const auto repeats = root.find("repeats")) plan.repeats = repeats->wholeNumber(1, 20);
}

void readSharedSettings(const Field& root, Plan& plan) {
    constexpr std::array<const char*, 3> questions{"Rate each version by its overall quality.",
                                                   "Adjust the second sound until it is as loud as the first.",
                                                   "Which sound was louder?"};
    plan.title = root.find("title") ? nameIn(root["title"]) : "Listening test";
    plan.question =
        root.find("question") ? nameIn(root["question"]) : questions.at(static_cast<std::size_t>(plan.method));
    readModel(root, plan.model);
    if (plan.method != Method::rating) plan.loudnessLufs -= widestMatchDb;
    if (const auto seed = root.find("seed")) plan.seed = seed->wholeNumber(0, UINT32_MAX);
    if (const auto lufs = root.find("loudness_lufs"))
        plan.loudnessLufs = lufs->number(Session::lowestLoudnessLufs, 0.0);
    if (const auto fade = root.find("fade_s")) plan.fadeSeconds = fade->number(0.0, 5.0);
    if (const auto rate = root.find("sample_rate"))
        plan.sampleRateHz = static_cast<int>(rate->wholeNumber(8000, 384000));
    if (const auto on = root.find("balance_on")) plan.balanceOn = on->among(balanceChoices);
}

} // namespace

bool isPlanFile(const std::filesystem::path& path) {
    if (std::error_code ignored; !is_regular_file(path, ignored)) return false;
    const std::string start = asciiLower(decodeText(File(path).textAt(0, 4096)));
    return start.find(planFormat) != std::string::npos ||
           (asciiLower(path.extension().string()) == ".json" && start.find("poise-session") == std::string::npos);
}

Plan readPlan(const std::string& text, const std::filesystem::path& file, Caches& caches) {
    const JsonDocument document(text, file);
    const Field root = document.root();
    root.expectFormat(planFormat, 1);
    Plan plan;
    plan.file = file;
    plan.json = root.json().dump();
    if (const auto method = root.find("method")) plan.method = method->among(methods);
    const bool rating = plan.method == Method::rating;
    if (rating)
        root.allowOnly({"format",      "version",  "title",      "question",   "method",        "seed",     "model",
                        "spl_db",      "field",    "global",     "filter",     "loudness_lufs", "length_s", "fade_s",
                        "sample_rate", "template", "balance_on", "conditions", "trials",        "stamp"});
    else
        root.allowOnly({"format",      "version", "title",  "question",   "method",        "seed",     "model",
                        "spl_db",      "field",   "global", "filter",     "loudness_lufs", "length_s", "fade_s",
                        "sample_rate", "sounds",  "pairs",  "same_pairs", "repeats",       "stamp"});
    readSharedSettings(root, plan);

    ConditionReader reader{folderOf(file), caches, {}};
    reader.common.model.listening = plan.model.listening;
    reader.common.mixTemplate = root.find("template") ? reader.templateIn(root["template"]) : loadTemplate("equal");
    const Field list = root[rating ? "trials" : "sounds"];
    const auto fields = list.items();
    if (fields.empty() || fields.size() > mostItems) list.fail(fmt::format("expected from 1 to {} of them", mostItems));
    for (const Field& field : fields) {
        Item item = (rating ? readTrial : readSound)(field, root, reader);
        if (std::ranges::count(plan.items, item.name, &Item::name) > 0)
            field.fail(fmt::format(R"(another is named "{}" too; give it a "name")", item.name));
        plan.items.push_back(std::move(item));
    }
    if (!rating) readPairing(root, plan);
    return plan;
}

} // namespace poise::listening
