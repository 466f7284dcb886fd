#include "engine/session/mix_template.h"

#include "engine/io/text/json_document.h"
#include "engine/io/text/text_file.h"
#include "engine/roles/suggestions.h"
#include "engine/session/track_audio.h"
#include "engine/support/assets.h"
#include "engine/support/errors.h"
#include "engine/support/text.h"
#include "models/registry.h"

#include <fmt/format.h>

#include <set>
#include <sstream>

namespace poise {
namespace {

namespace fs = std::filesystem;

double lu(const Field& field) {
    return field.number(-mostTargetLu, mostTargetLu);
}

/// "brass+woodwind"
std::vector<Group> readGroups(const std::string& key, const Field& where) {
    std::vector<Group> groups;
    std::istringstream parts(key);
    for (std::string name; std::getline(parts >> std::ws, name, '+');) {
        name.erase(name.find_last_not_of(' ') + 1);
        const auto group = findGroup(asciiLower(name));
        if (!group) where.fail(unknownGroup(name));
        groups.push_back(*group);
    }
    return groups;
}

std::vector<MixTemplate::Section> readSections(const Field& field) {
    std::vector<MixTemplate::Section> sections;
    std::set<Group> seen;
    for (const auto& [key, target] : field.members()) {
        sections.push_back({readGroups(key, target), {lu(target), lu(target)}});
        for (const Group group : sections.back().groups)
            if (!seen.insert(group).second) target.fail(fmt::format("{} has two targets", groupName(group)));
    }
    return sections;
}

void readWithoutSinger(const Field& field, MixTemplate& result) {
    field.allowOnly({"groups", "accompaniment_limit"});
    if (const auto limit = field.find("accompaniment_limit")) result.accompanimentLimitLu.withoutSinger = lu(*limit);
    const auto groups = field.find("groups");
    if (!groups) return;
    for (const auto& [key, target] : groups->members()) {
        const auto section = std::ranges::find(result.sections, readGroups(key, target), &MixTemplate::Section::groups);
        if (section == result.sections.end()) target.fail(fmt::format(R"("{}" is not among the main "groups")", key));
        section->targetLu.withoutSinger = lu(target);
    }
}

std::map<const Role*, double> readByRole(const Field& field, double (*readValue)(const Field&) = lu) {
    std::map<const Role*, double> values;
    for (const auto& [name, value] : field.members()) {
        const Role* role = findRole(asciiLower(name));
        if (!role) value.fail(unknownRole(name));
        if (!values.emplace(role, readValue(value)).second) value.fail("it is given twice");
    }
    return values;
}

std::optional<double> ofRoleOrGroup(const std::map<const Role*, double>& values, const Role& role) {
    for (const Role* key : {&role, findRole(groupName(role.group))})
        if (values.contains(key)) return values.at(key);
    return std::nullopt;
}

void readModelOffsets(const Field& field, MixTemplate& result) {
    if (field.json().is_string() && field.word() == "band") {
        result.modelOffsetsLu = loadTemplate("band").modelOffsetsLu;
        return;
    }
    for (const auto& [model, offsets] : field.members()) {
        if (findModel(asciiLower(model)) == nullptr) offsets.fail(unknownModel(model));
        result.modelOffsetsLu[asciiLower(model)] = readByRole(offsets);
    }
}

MixTemplate::Range readRange(const Field& field) {
    const auto ends = field.items();
    if (ends.size() != 2 || lu(ends[0]) > lu(ends[1])) field.fail("expected [lowest, highest]");
    return {lu(ends[0]), lu(ends[1])};
}

} // namespace

double MixTemplate::offsetLu(const ModelInfo& model, const Role& role) const {
    const auto offsets = modelOffsetsLu.find(model.name);
    return offsets == modelOffsetsLu.end() ? 0.0 : ofRoleOrGroup(offsets->second, role).value_or(0.0);
}

double MixTemplate::highPassHz(const Role& role) const {
    return ofRoleOrGroup(highPassesHz, role).value_or(usualHighPassHz(role));
}

double usualHighPassHz(const Role& role) {
    static const auto cutoffsHz = [] {
        const JsonDocument document(std::string(asset("high_pass.json")), "high_pass.json");
        return readByRole(document.root(), readHighPassHz);
    }();
    return ofRoleOrGroup(cutoffsHz, role).value();
}

double readHighPassHz(const Field& field) {
    constexpr Limits limits = Processing::highPassLimitsHz;
    return field.json() == 0 ? 0.0 : field.number(limits.lowest, limits.highest);
}

std::vector<std::string> builtInTemplateNames() {
    std::vector<std::string> names;
    for (const Asset& file : allAssets())
        if (file.path.starts_with("templates/")) names.push_back(fs::path(file.path).stem().string());
    return names;
}

std::string_view builtInTemplateText(std::string_view name) {
    const auto names = builtInTemplateNames();
    if (std::ranges::count(names, name) == 0) throw UsageError(unknownName("template", name, names));
    return asset(fmt::format("templates/{}.json", name));
}

MixTemplate loadTemplate(const std::string& nameOrFile) {
    const fs::path path(nameOrFile);
    std::error_code ignored;
    const bool builtIn = std::ranges::count(builtInTemplateNames(), nameOrFile) > 0;
    const bool file =
        !builtIn && (path.has_extension() || path.has_parent_path() || fs::is_regular_file(path, ignored));
    const JsonDocument document(file ? readTextFile(path) : std::string(builtInTemplateText(nameOrFile)), path);
    MixTemplate loaded = readTemplate(document.root());
    if (file) loaded.file = path;
    return loaded;
}

MixTemplate readTemplate(const Field& document) {
    document.expectFormat("poise-template", 1);
    document.allowOnly({"format", "version", "name", "description", "groups", "each_other_track", "shares",
                        "accompaniment_limit", "singer_in_mix", "without_singer", "model_offsets", "model_leeway",
                        "backing_track", "adjust_by_sound", "high_pass_hz"});
    MixTemplate result;
    result.json = document.json().dump();
    result.name = document["name"].text();
    if (const auto field = document.find("description")) result.description = field->text();
    if (const auto field = document.find("groups")) result.sections = readSections(*field);
    if (const auto field = document.find("each_other_track")) result.eachOtherTrackLu = lu(*field);
    if (const auto field = document.find("accompaniment_limit")) result.accompanimentLimitLu = {lu(*field), lu(*field)};
    if (const auto field = document.find("singer_in_mix")) result.singerInMix = readRange(*field);
    if (const auto field = document.find("backing_track")) result.backingTrackLu = lu(*field);
    if (const auto field = document.find("adjust_by_sound")) result.adjustsBySound = field->flag();
    if (const auto field = document.find("without_singer")) readWithoutSinger(*field, result);
    if (const auto field = document.find("shares")) result.sharesLu = readByRole(*field);
    if (const auto field = document.find("model_offsets")) readModelOffsets(*field, result);
    if (const auto field = document.find("model_leeway")) result.modelLeewayLu = field->number(0.0, mostTargetLu);
    if (const auto field = document.find("high_pass_hz")) result.highPassesHz = readByRole(*field, readHighPassHz);
    return result;
}

} // namespace poise
