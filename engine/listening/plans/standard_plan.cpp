#include "engine/listening/plans/standard_plan.h"

#include "engine/io/archive.h"
#include "engine/io/audio_reader.h"
#include "engine/io/find_audio.h"
#include "engine/io/text/text_file.h"
#include "engine/listening/plans/file_pattern.h"
#include "engine/session/mix_template.h"
#include "engine/session/model_fields.h"
#include "engine/session/session.h"
#include "engine/support/assets.h"
#include "engine/support/checksum.h"
#include "engine/support/names.h"

#include <fmt/format.h>

namespace poise::listening {
namespace {

namespace fs = std::filesystem;

/// Lets Poise tell its own plan, which it may replace, from one that has been worked on.
std::string stampOf(std::string_view body) {
    return fmt::format("{:016x}", checksum(body));
}

std::string pathInPlan(const fs::path& path, const fs::path& input) {
    if (!isUtf8(path.generic_string()))
        throw InputError(input, "a plan cannot hold this name, which is not UTF-8; rename it");
    return path.generic_string();
}

/// An item for each input, named after it.
Json itemsFor(std::span<const fs::path> inputs, const char* key, const PlanOutline& outline, const fs::path& folder,
              Caches& caches) {
    Json items = Json::array();
    UniqueNames names;
    for (const fs::path& input : inputs) {
        if (!inputExists(input, caches)) throw InputError(input, "there is no such file or folder");
        const fs::path whole = is_directory(input) ? fs::canonical(input) : input;
        const std::string path = pathInPlan(pathFrom(folder, whole), input);
        const std::string name = trimmed(plainText((is_directory(whole) ? whole.filename() : whole.stem()).string()));
        Json item{{"name", names.claim(name.empty() ? key : name)}, {key, path}};
        if (outline.startSeconds) item["start_s"] = *outline.startSeconds;
        if (outline.includesSessions)
            item["conditions"] = Json::array({{{"name", "session"}, {"type", "session"}, {"file", path}}});
        items.push_back(item);
    }
    return items;
}

void addLowPassAnchors(Json& conditions) {
    for (const int hz : {3500, 7000}) conditions.push_back({{"type", "lowpass"}, {"hz", hz}});
}

/// Anchors hold the ends of a scale, so only rating has them.
Json standardConditions(const std::string& reference, Method method) {
    Json conditions = Json::array();
    for (const char* model : {"rms", "ebu", "gm"}) conditions.push_back({{"name", model}, {"model", model}});
    conditions.push_back({{"name", "input"}, {"type", "input"}});
    if (method == Method::rating) conditions.push_back({{"name", "anchor"}, {"type", "unbalanced"}});
    if (reference.empty() && method == Method::bs1116) throw UsageError("the method bs1116 needs a --reference");
    if (reference.empty()) return conditions;

    constexpr Choices<std::size_t, 4> candidates{"condition", {"rms", "ebu", "gm", "input"}};
    conditions[candidates.parse(reference)]["purpose"] = "reference";
    if (method == Method::rating) addLowPassAnchors(conditions);
    return conditions;
}

bool isOneTrack(const AudioInfo& info) {
    return info.channels() <= 2 && info.stream.count == 1;
}

Json songTrials(const PlanOutline& outline, const fs::path& folder, JobContext& job) {
    for (const fs::path& input : outline.inputs)
        if (outline.inputs.size() > 1 && hasAudioExtension(input.string()) && !is_directory(input) &&
            isOneTrack(openAudio(input, job.caches)->info()))
            throw UsageError(input.string() + " is one track; name each song by its folder, ZIP file or session");
    return itemsFor(outline.inputs, "song", outline, folder, job.caches);
}

constexpr std::string_view closenessQuestion = "Rate each version by how close it is to the reference.";

void addSongDesign(const PlanOutline& outline, const fs::path& folder, Json& plan, JobContext& job) {
    const std::string name = outline.mixTemplate.empty() ? "equal" : outline.mixTemplate;
    const MixTemplate mixTemplate = loadTemplate(name);
    const bool needsQuestion = outline.question.empty() && outline.method == Method::rating;
    if (needsQuestion && !outline.reference.empty())
        plan["question"] = closenessQuestion;
    else if (needsQuestion && name == "equal")
        plan["question"] = "Rate each mix by how equally loud its instruments and voices are.";
    plan["length_s"] =
        outline.seconds.value_or(outline.reference.empty() && outline.method == Method::rating ? 20.0 : 10.0);
    plan["template"] =
        std::ranges::count(builtInTemplateNames(), name) > 0 ? Json(name) : Json::parse(mixTemplate.json);
    plan["conditions"] = standardConditions(outline.reference, outline.method);
    plan["trials"] = songTrials(outline, folder, job);
}

void addPatternDesign(const PlanOutline& outline, const fs::path& folder, Json& plan) {
    if (outline.inputs.size() > 1 || !outline.mixTemplate.empty() || !outline.readyPlan.empty() ||
        isMatching(outline.method))
        throw UsageError("a pattern names finished files to compare, so give it without other inputs, --template, "
                         "--plan or matching");
    const fs::path& pattern = outline.inputs.front();
    const std::set<std::string> names = conditionsOf(findByPattern({}, pattern));
    if (!outline.reference.empty() && !names.contains(outline.reference))
        throw UsageError(unknownName("condition", outline.reference, std::vector(names.begin(), names.end())));

    const auto [start, rest] = splitPattern(pattern);
    plan["files"] = pathInPlan((pathFrom(folder, fs::canonical(start / ".")) / rest).lexically_normal(), pattern);
    if (outline.startSeconds) plan["start_s"] = *outline.startSeconds;
    if (outline.seconds) plan["length_s"] = *outline.seconds;
    if (outline.reference.empty()) return;
    plan["reference"] = outline.reference;
    if (outline.method != Method::rating) return;
    if (outline.question.empty()) plan["question"] = closenessQuestion;
    const auto isAnchor = [](const std::string& name) { return purposeByUsualName(name) >= Purpose::anchor; };
    if (std::ranges::none_of(names, isAnchor)) addLowPassAnchors(plan["conditions"]);
}

void addReadyDesign(const PlanOutline& outline, const fs::path& folder, Json& plan, JobContext& job) {
    constexpr Choices<std::size_t, 1> readyPlans{"plan", {"mixes"}};
    const std::string_view name = readyPlans.nameOf(readyPlans.parse(outline.readyPlan));
    if (!outline.mixTemplate.empty() || !outline.reference.empty() || isMatching(outline.method) ||
        outline.method == Method::bs1116)
        throw UsageError("a ready plan has its own conditions, so it takes no --template, no --reference and no method "
                         "that needs other sounds");
    const JsonDocument ready(std::string(asset(fmt::format("plans/{}.json", name))), name);
    plan.update(ready.root().json());
    if (outline.method != Method::rating) plan["question"] = plan["instructions"] = nullptr; // They speak of rating.
    if (!outline.question.empty()) plan["question"] = plainText(outline.question);
    if (outline.seconds) plan["length_s"] = *outline.seconds;
    plan["trials"] = songTrials(outline, folder, job);
}

void addMatchingDesign(const PlanOutline& outline, const fs::path& folder, Json& plan, JobContext& job) {
    if (!outline.mixTemplate.empty() || !outline.reference.empty())
        throw UsageError("--template and --reference are for rating, not matching");
    std::vector<fs::path> files;
    for (const FoundFile& file : findAudio(outline.inputs, Session::mostTracks, job))
        if (!file.inSubFolder || pathFrom(folder, file.path).begin()->string() != "stimuli") files.push_back(file.path);
    if (files.size() < 2) throw UsageError("matching needs two sounds or more");
    plan["length_s"] = outline.seconds.value_or(4.0);
    plan["sounds"] = itemsFor(files, "file", outline, folder, job.caches);
}

/// A line for each setting, and for each item of a list.
std::string laidOut(const Json& plan) {
    std::vector<std::string> lines;
    for (const auto& entry : plan.items()) {
        if (entry.value().is_null()) continue;
        std::vector<std::string> items;
        if (entry.value().is_array())
            for (const Json& item : entry.value()) items.push_back(item.dump());
        lines.push_back(fmt::format("  \"{}\": {}", entry.key(),
                                    items.empty() ? entry.value().dump()
                                                  : fmt::format("[\n    {}\n  ]", fmt::join(items, ",\n    "))));
    }
    return fmt::format("{{\n{}\n}}\n", fmt::join(lines, ",\n"));
}

constexpr std::string_view stampKey = "  \"stamp\": ";

} // namespace

std::string standardPlan(const PlanOutline& outline, const fs::path& file, JobContext& job) {
    Json plan{{"format", "poise-listening-plan"},
              {"version", 1},
              {"title", "Listening test"},
              {"method", methods.nameOf(outline.method)},
              {"question", outline.question.empty() ? Json() : Json(plainText(outline.question))},
              {"seed", outline.seed}};
    writeModel(outline.model, plan);
    if (!outline.matchesLoudness) plan["match_loudness"] = false;
    const auto isPattern = [](const fs::path& input) { return isFilePattern(input) && !exists(input); };
    if (std::ranges::any_of(outline.inputs, isPattern))
        addPatternDesign(outline, folderOf(file), plan);
    else if (!outline.readyPlan.empty())
        addReadyDesign(outline, folderOf(file), plan, job);
    else if (isMatching(outline.method))
        addMatchingDesign(outline, folderOf(file), plan, job);
    else
        addSongDesign(outline, folderOf(file), plan, job);
    std::string text = laidOut(plan);
    return text.insert(text.rfind("\n}"), fmt::format(",\n{}\"{}\"", stampKey, stampOf(text)));
}

bool isUneditedPlan(std::string_view text) {
    const std::size_t at = text.rfind(fmt::format(",\n{}", stampKey));
    if (at == std::string_view::npos) return false;
    return text.substr(at) ==
           fmt::format(",\n{}\"{}\"\n}}\n", stampKey, stampOf(std::string(text.substr(0, at)) + "\n}\n"));
}

} // namespace poise::listening
