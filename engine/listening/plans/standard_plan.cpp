#include "engine/listening/plans/standard_plan.h"

#include "engine/io/archive.h"
#include "engine/io/audio_reader.h"
#include "engine/io/find_audio.h"
#include "engine/io/text/text_file.h"
#include "engine/session/mix_template.h"
#include "engine/session/model_fields.h"
#include "engine/session/session.h"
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

/// An item for each input, named after it.
Json itemsFor(std::span<const fs::path> inputs, const char* key, const PlanOutline& outline, const fs::path& folder,
              Caches& caches) {
    Json items = Json::array();
    UniqueNames names;
    for (const fs::path& input : inputs) {
        if (!inputExists(input, caches)) throw InputError(input, "there is no such file or folder");
        const fs::path whole = is_directory(input) ? fs::canonical(input) : input;
        const std::string path = pathFrom(folder, whole).generic_string();
        if (!isUtf8(path)) throw InputError(input, "a plan cannot hold this name, which is not UTF-8; rename it");
        const std::string name = trimmed(plainText((is_directory(whole) ? whole.filename() : whole.stem()).string()));
        Json item{{"name", names.claim(name.empty() ? key : name)}, {key, path}};
        if (outline.startSeconds) item["start_s"] = *outline.startSeconds;
        if (outline.includesSessions)
            item["conditions"] = Json::array({{{"name", "session"}, {"type", "session"}, {"file", path}}});
        items.push_back(item);
    }
    return items;
}

Json standardConditions(const std::string& reference) {
    Json conditions = Json::array();
    for (const char* model : {"rms", "ebu", "gm"}) conditions.push_back({{"name", model}, {"model", model}});
    conditions.push_back({{"name", "input"}, {"type", "input"}});
    conditions.push_back({{"name", "anchor"}, {"type", "unbalanced"}});
    if (reference.empty()) return conditions;

    constexpr Choices<std::size_t, 4> candidates{"condition", {"rms", "ebu", "gm", "input"}};
    conditions[candidates.parse(reference)]["purpose"] = "reference";
    for (const int hz : {3500, 7000}) conditions.push_back({{"type", "lowpass"}, {"hz", hz}});
    return conditions;
}

bool isOneTrack(const AudioInfo& info) {
    return info.channels() <= 2 && info.stream.count == 1;
}

void addRatingDesign(const PlanOutline& outline, const fs::path& folder, Json& plan, JobContext& job) {
    for (const fs::path& input : outline.inputs)
        if (outline.inputs.size() > 1 && hasAudioExtension(input.string()) && !is_directory(input) &&
            isOneTrack(openAudio(input, job.caches)->info()))
            throw UsageError(input.string() + " is one track; name each song by its folder, ZIP file or session");
    const std::string name = outline.mixTemplate.empty() ? "equal" : outline.mixTemplate;
    const MixTemplate mixTemplate = loadTemplate(name);
    if (outline.question.empty() && !outline.reference.empty())
        plan["question"] = "Rate each version by how close it is to the reference.";
    else if (outline.question.empty() && name == "equal")
        plan["question"] = "Rate each mix by how equally loud its instruments and voices are.";
    plan["length_s"] = outline.seconds.value_or(outline.reference.empty() ? 20.0 : 10.0);
    plan["template"] =
        std::ranges::count(builtInTemplateNames(), name) > 0 ? Json(name) : Json::parse(mixTemplate.json);
    plan["conditions"] = standardConditions(outline.reference);
    plan["trials"] = itemsFor(outline.inputs, "song", outline, folder, job.caches);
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
    if (outline.method == Method::rating)
        addRatingDesign(outline, folderOf(file), plan, job);
    else
        addMatchingDesign(outline, folderOf(file), plan, job);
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
