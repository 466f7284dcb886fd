#include "engine/listening/plans/plan_conditions.h"

#include "engine/io/archive.h"
#include "engine/session/model_fields.h"

#include <fmt/format.h>

namespace poise::listening {
namespace {

constexpr Choices<Panning, 3> pannings{"panning", {"session", "centre", "auto"}};

void readMixing(const Field& field, const ConditionReader& reader, Condition& condition) {
    readModel(field, condition.model);
    condition.name = condition.model.info->name;
    if (const auto chosen = field.find("mode")) condition.mode = chosen->among(mixModes);
    if (condition.mode != MixMode::fixed) condition.name += fmt::format(" {}", mixModes.nameOf(condition.mode));
    if (const auto chosen = field.find("template")) {
        condition.mixTemplate = reader.templateIn(*chosen);
        condition.name += " " + condition.mixTemplate.name;
    }
    if (const auto finish = field.find("finish")) condition.finishes = finish->flag();
    if (condition.finishes) condition.name += " finished";
    if (const auto lufs = field.find("loudness_lufs"))
        condition.loudnessLufs = lufs->number(Session::lowestLoudnessLufs, 0.0);
    if (const auto pan = field.find("pan"))
        condition.panning = pan->word() == "center" ? Panning::centre : pan->among(pannings);
    if (const auto targets = field.find("targets"))
        for (const auto& [track, lu] : targets->members())
            condition.targetsLu.emplace_back(track, lu.number(-mostTargetLu, mostTargetLu));
}

void readLowPass(const Field& field, Condition& condition) {
    condition.cutoffHz = field["hz"].number(100.0, 20000.0);
    condition.name = fmt::format("lowpass{:g}", condition.cutoffHz / 100.0);
    if (condition.cutoffHz == 3500.0) condition.purpose = Purpose::lowAnchor;
    if (condition.cutoffHz == 7000.0) condition.purpose = Purpose::midAnchor;
}

Condition readCondition(const Field& field, const ConditionReader& reader) {
    Condition condition = reader.common;
    if (const auto type = field.find("type")) condition.recipe = type->among(recipes);
    switch (condition.recipe) {
    case Recipe::mix:
        field.allowOnly({"name", "type", "purpose", "model", "global", "filter", "template", "mode", "pan", "targets",
                         "sweep", "finish", "loudness_lufs"});
        readMixing(field, reader, condition);
        break;
    case Recipe::unbalanced:
        field.allowOnly({"name", "type", "purpose", "template", "pan", "track", "above_rest_lu"});
        readMixing(field, reader, condition);
        condition.name = "anchor";
        condition.purpose = Purpose::anchor;
        condition.shiftLu = field.find("above_rest_lu") ? field["above_rest_lu"].number(-20.0, 40.0) : 12.0;
        if (const auto track = field.find("track")) condition.track = track->text();
        break;
    case Recipe::input:
        field.allowOnly({"name", "type", "purpose"});
        condition.name = "input";
        break;
    case Recipe::session:
    case Recipe::file:
        field.allowOnly({"name", "type", "purpose", "file", "offset_s"});
        condition.file = reader.pathIn(field["file"]);
        condition.name = plainText(condition.file.stem().string());
        if (const auto offset = field.find("offset_s")) condition.offsetSeconds = offset->number(-3600.0, 3600.0);
        break;
    case Recipe::lowPass:
        field.allowOnly({"name", "type", "purpose", "hz"});
        readLowPass(field, condition);
        break;
    }
    if (const auto name = field.find("name")) condition.name = nameIn(*name);
    if (field.find("name") && condition.purpose == Purpose::system) condition.purpose = purposeByName(condition.name);
    if (const auto purpose = field.find("purpose")) condition.purpose = purpose->among(purposes);
    return condition;
}

std::vector<Condition> sweptBy(const Field& sweep, Condition condition, bool named) {
    sweep.allowOnly({"track", "lu"});
    condition.track = nameIn(sweep["track"]);
    const std::string stem = named ? condition.name : condition.track;
    std::vector<Condition> steps;
    for (const Field& lu : sweep["lu"].items()) {
        condition.shiftLu = lu.number(-30.0, 30.0) + 0.0;
        condition.name = fmt::format("{} {:+g}", stem, condition.shiftLu);
        steps.push_back(condition);
    }
    return steps;
}

} // namespace

std::filesystem::path ConditionReader::pathIn(const Field& field) const {
    std::string forward = field.text();
    std::ranges::replace(forward, '\\', '/'); // As it is typed on Windows.
    for (const std::string& text : {field.text(), trimmed(forward)})
        if (auto path = (folder / text).lexically_normal(); !text.empty() && inputExists(path, caches)) return path;
    field.fail("cannot find " + (folder / field.text()).lexically_normal().string());
}

MixTemplate ConditionReader::templateIn(const Field& field) const {
    if (field.json().is_object()) return readTemplate(field);
    const bool file = std::filesystem::path(field.text()).has_extension() || inputExists(folder / field.text(), caches);
    if (file && std::ranges::count(builtInTemplateNames(), field.word()) == 0)
        return loadTemplate(pathIn(field).string());
    return field.parsedBy(loadTemplate);
}

void ConditionReader::read(const Field& list, std::vector<Condition>& conditions) const {
    for (const Field& field : list.items()) {
        std::vector added{readCondition(field, *this)};
        if (const auto sweep = field.find("sweep"))
            added = sweptBy(*sweep, added.front(), field.find("name").has_value());
        for (Condition& condition : added) {
            if (std::ranges::count(conditions, condition.name, &Condition::name) > 0)
                field.fail(fmt::format(R"(a second condition is named "{}"; give it a "name")", condition.name));
            conditions.push_back(std::move(condition));
        }
    }
}

} // namespace poise::listening
