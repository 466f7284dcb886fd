#include "engine/listening/plans/plan.h"

#include "engine/io/text/text_file.h"
#include "engine/listening/page_texts.h"
#include "engine/listening/plans/pattern_conditions.h"
#include "engine/roles/suggestions.h"
#include "engine/session/model_fields.h"

#include <fmt/format.h>

namespace poise::listening {
namespace {

constexpr std::string_view planFormat = "poise-listening-plan";
constexpr std::size_t mostConditions = 24, mostItems = 500;

void readExcerpt(const Field& settings, Item& item) {
    if (const auto length = settings.find("length_s")) {
        item.seconds = length->number(lengthLimitsSeconds.lowest, lengthLimitsSeconds.highest);
        item.lengthIsGiven = true;
    }
    if (const auto start = settings.find("start_s"))
        item.startSeconds = start->number(startLimitsSeconds.lowest, startLimitsSeconds.highest);
}

/// Reads the trials of a plan, or its sounds.
class ItemReader {
public:
    ItemReader(const Field& root, Method method, const ConditionReader& conditions)
        : root_(root), method_(method), conditions_(conditions), pattern_(root, conditions) {
        common_.seconds = usualSeconds(method);
        common_.isFromPattern = !pattern_.empty();
        readExcerpt(root, common_);
    }

    void read(Plan& plan) {
        if (pattern_.empty() || root_.find("trials"))
            readListed(root_[isMatching(method_) ? "sounds" : "trials"], plan);
        else
            readPattern(root_["files"], plan);
        std::ranges::move(pattern_.gapsIn(plan.items), std::back_inserter(plan.warnings));
    }

private:
    static void checkCount(const Field& list, std::size_t count) {
        if (count == 0 || count > mostItems) list.fail(fmt::format("expected from 1 to {} of them", mostItems));
    }

    void readListed(const Field& list, Plan& plan) const {
        const std::vector<Field> fields = list.items();
        checkCount(list, fields.size());
        for (const Field& field : fields) {
            Item item = isMatching(method_) ? soundIn(field) : trialIn(field);
            if (std::ranges::count(plan.items, item.name, &Item::name) > 0)
                field.fail(fmt::format(R"(another is named "{}" too; give it a "name")", item.name));
            plan.items.push_back(std::move(item));
        }
    }

    void readPattern(const Field& place, Plan& plan) {
        plan.warnings = pattern_.dropStrayFiles(place);
        const std::vector<std::string> names = pattern_.trialNames();
        checkCount(place, names.size());
        for (const std::string& name : names) {
            Item& trial = plan.items.emplace_back(common_);
            trial.name = name;
            addCommonConditions(place, trial);
            checkConditions(place, trial);
        }
    }

    Item itemIn(const Field& field, std::filesystem::path source) const {
        Item item = common_;
        item.source = std::move(source);
        const auto named = item.source.has_filename() ? item.source : item.source.parent_path();
        const bool hasName = field.find("name") || item.source.empty();
        item.name = hasName ? nameIn(field["name"])
                            : plainText((is_directory(named) ? named.filename() : named.stem()).string());
        readExcerpt(field, item);
        return item;
    }

    Item soundIn(const Field& field) const {
        field.allowOnly({"name", "file", "start_s", "length_s"});
        return itemIn(field, conditions_.pathIn(field["file"]));
    }

    Item trialIn(const Field& field) const {
        field.allowOnly({"name", "song", "start_s", "length_s", "roles", "conditions"});
        const auto song = field.find("song");
        Item trial = itemIn(field, song ? conditions_.pathIn(*song) : "");
        if (const auto roles = field.find("roles")) {
            for (const auto& [track, role] : roles->members()) {
                trial.roles.emplace_back(track, findRole(role.word()));
                if (!trial.roles.back().second) role.fail(unknownRole(role.word()));
            }
        }
        addCommonConditions(field, trial);
        if (const auto own = field.find("conditions")) conditions_.read(*own, trial.conditions);
        checkConditions(field, trial);
        return trial;
    }

    void addCommonConditions(const Field& place, Item& trial) const {
        trial.conditions = pattern_.of(trial.name, place);
        if (const auto list = root_.find("conditions")) conditions_.read(*list, trial.conditions);
    }

    void checkConditions(const Field& place, const Item& trial) const {
        const auto& conditions = trial.conditions;
        if (conditions.size() < 2 || conditions.size() > mostConditions)
            place.fail(fmt::format(R"(a trial takes from 2 to {} conditions, and "{}" has {})", mostConditions,
                                   trial.name, conditions.size()));
        const auto references = std::ranges::count(conditions, Purpose::reference, &Condition::purpose);
        if (references > 1) place.fail(fmt::format(R"("{}" has more than one reference)", trial.name));
        if (references == 0 && method_ == Method::bs1116)
            place.fail(fmt::format(R"(the method bs1116 needs a reference, and "{}" has none)", trial.name));
        for (const Condition& condition : conditions) {
            if (condition.recipe == Recipe::lowPass && (references == 0 || condition.purpose == Purpose::reference))
                place.fail(fmt::format(
                    R"("{}" filters the reference, so another condition of "{}" needs "purpose": "reference")",
                    condition.name, trial.name));
            if (condition.recipe <= Recipe::unbalanced && trial.source.empty())
                place.fail(fmt::format(R"("{}" is mixed from tracks, so the trial needs a "song")", condition.name));
        }
    }

    Field root_;
    Method method_;
    const ConditionReader& conditions_;
    PatternConditions pattern_;
    Item common_;
};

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
}

void readSharedSettings(const Field& root, Plan& plan) {
    constexpr std::array<const char*, methods.names.size()> questions{
        "Rate each version by its overall quality.",
        "Adjust the second sound until it is as loud as the first.",
        "Which sound was louder?",
        "Which version is the same as X?",
        "Which version do you prefer?",
        "Grade each version by how much it differs from the reference.",
        "How good is the quality of this sound?"};
    plan.title = root.find("title") ? nameIn(root["title"]) : "Listening test";
    plan.question =
        root.find("question") ? nameIn(root["question"]) : questions.at(static_cast<std::size_t>(plan.method));
    readModel(root, plan.model);
    if (isMatching(plan.method)) plan.loudnessLufs -= widestMatchDb;
    if (const auto seed = root.find("seed")) plan.seed = seed->wholeNumber(0, UINT32_MAX);
    if (const auto lufs = root.find("loudness_lufs"))
        plan.loudnessLufs = lufs->number(Session::lowestLoudnessLufs, 0.0);
    if (const auto fade = root.find("fade_s")) plan.fadeSeconds = fade->number(0.0, 5.0);
    if (const auto rate = root.find("sample_rate"))
        plan.sampleRateHz = static_cast<int>(rate->wholeNumber(8000, 384000));
    if (const auto on = root.find("balance_on")) plan.balanceOn = on->among(balanceChoices);
    if (const auto matches = root.find("match_loudness")) plan.matchesLoudness = matches->flag();
    if (const auto aligns = root.find("align")) plan.aligns = aligns->flag();
}

std::vector<std::string> planKeys(Method method) {
    std::vector<std::string> keys = protocolKeys(method);
    keys.insert(keys.end(),
                {"format", "version", "title", "question", "method", "seed", "model", "spl_db", "field", "global",
                 "filter", "loudness_lufs", "match_loudness", "start_s", "length_s", "fade_s", "sample_rate", "stamp"});
    if (isMatching(method))
        keys.insert(keys.end(), {"sounds", "pairs", "same_pairs"});
    else
        keys.insert(keys.end(), {"template", "balance_on", "conditions", "trials", "files", "reference", "align"});
    return keys;
}

void checkKeys(const Field& root, Method method) {
    const std::vector<std::string> own = planKeys(method);
    for (const Method other : {Method::rating, Method::ab, Method::adjustment})
        for (const std::string& key : planKeys(other))
            if (const auto field = root.find(key); field && std::ranges::count(own, key) == 0)
                field->fail(fmt::format("this setting is for methods such as {}, and the method here is {}",
                                        methods.nameOf(other), methods.nameOf(method)));
    root.allowOnly(own);
}

/// The command line adds the anchors to a pattern by itself, so a plan may lack them by oversight.
void warnOfMissingAnchors(const TrialsOutline& trials, Plan& plan) {
    if (plan.method == Method::rating && plan.items.front().isFromPattern &&
        *trials.purposes.rbegin() == Purpose::reference)
        plan.warnings.emplace_back(R"(the test has a reference and no anchor; for MUSHRA, give the plan "conditions": )"
                                   R"([{"type": "lowpass", "hz": 3500}, {"type": "lowpass", "hz": 7000}])");
}

TrialsOutline outlineOf(const Plan& plan) {
    TrialsOutline outline;
    for (const Item& item : plan.items) {
        outline.names.push_back(item.name);
        for (const Condition& condition : item.conditions) outline.purposes.insert(condition.purpose);
        const bool hasReference = std::ranges::count(item.conditions, Purpose::reference, &Condition::purpose) > 0;
        outline.pages += pagesOfTrial(plan.method, item.conditions.size(), hasReference);
    }
    return outline;
}

/// A test in another language should not show an English word by oversight.
void warnOfEnglish(const Field& root, Plan& plan) {
    if (splitAt("-", asciiLower(plan.protocol.language)).front() == "en") return;
    std::vector<std::string> keys;
    for (const char* key : {"title", "question"})
        if (!root.find(key)) keys.emplace_back(key);
    if (const auto scale = root.find("scale"); isScoring(plan.method) && !(scale && scale->find("labels")))
        keys.emplace_back("scale.labels");
    const Json texts = pageTexts(plan.protocol, plan.method);
    for (const auto& text : texts.items())
        if (!plan.protocol.texts.contains(text.key()) && text.key() != "letters" && text.key() != "x")
            keys.push_back("texts." + text.key());
    if (!keys.empty())
        plan.warnings.emplace_back(fmt::format("the language is {}, but these are still in English: {}",
                                               plan.protocol.language, fmt::join(keys, ", ")));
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
    checkKeys(root, plan.method);
    readSharedSettings(root, plan);

    ConditionReader reader{folderOf(file), caches, {}};
    reader.common.model.listening = plan.model.listening;
    reader.common.mixTemplate = root.find("template") ? reader.templateIn(root["template"]) : loadTemplate("equal");
    ItemReader(root, plan.method, reader).read(plan);
    if (isMatching(plan.method)) readPairing(root, plan);
    if (const auto texts = root.find("texts")) checkTexts(*texts, plan.method);
    const TrialsOutline trials = outlineOf(plan);
    plan.protocol = readProtocol(root, plan.method, trials);
    warnOfMissingAnchors(trials, plan);
    warnOfEnglish(root, plan);
    return plan;
}

} // namespace poise::listening
