#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "app/cli/table.h"
#include "engine/io/text/json_document.h"
#include "engine/io/text/text_file.h"
#include "engine/roles/track_names.h"
#include "engine/session/mix_template.h"
#include "models/registry.h"

#include <fmt/format.h>

#include <iostream>
#include <sstream>

namespace poise::cli {
namespace {

void appendLinesOfStandardInput(std::vector<std::string>& lines) {
    std::string text = decodeText({std::istreambuf_iterator<char>(std::cin), {}});
    std::ranges::replace(text, '\r', '\n');
    std::istringstream stream(text);
    for (std::string line; std::getline(stream, line);)
        if (line.find_first_not_of(" \t") != std::string::npos) lines.push_back(line);
}

std::string noteOn(const NameReading& reading) {
    if (reading.role->leftOut) return "left out of a mix";
    return reading.recognised ? "" : "name not recognised";
}

} // namespace

void runRoles(const std::vector<std::string>& arguments, Output output) {
    std::vector<std::string> given;
    for (const std::string& argument : arguments) {
        if (argument == "-")
            appendLinesOfStandardInput(given);
        else
            given.push_back(argument);
    }
    const auto readings = readTrackOrFileNames(given);

    Table table({{"Name"}, {"Role"}, {"Group"}, {""}});
    Json list = Json::array();
    for (std::size_t i = 0; i < given.size(); ++i) {
        const Role& role = *readings[i].role;
        table.addRow({given[i], role.name, std::string(groupName(role.group)), noteOn(readings[i])});
        list.push_back(
            {{"name", given[i]}, {"role", role.name}, {"group", groupName(role.group)}, {"left_out", role.leftOut}});
    }
    output == Output::json ? printJson(list) : table.print();
}

void runModels(Output output) {
    constexpr Choices<Cost, 3> costs{"cost", {"low", "medium", "high"}};
    Table table({{"Model"}, {"Unit"}, {"Cost"}, {"What it is"}, {"Source"}});
    Json list = Json::array();
    for (const ModelInfo& model : allModels()) {
        table.addRow({std::string(model.name), std::string(unitName(model.unit)), std::string(costs.nameOf(model.cost)),
                      std::string(model.summary), std::string(model.source)});
        list.push_back({{"name", model.name},
                        {"unit", unitName(model.unit)},
                        {"linear", model.linearInGain},
                        {"cost", costs.nameOf(model.cost)},
                        {"summary", model.summary},
                        {"source", model.source}});
    }
    output == Output::json ? printJson(list) : table.print();
}

void runTemplates(const std::string& name) {
    if (!name.empty()) return fmt::print("{}", builtInTemplateText(name));
    Table table({{"Template"}, {"Balance"}});
    for (const std::string& each : builtInTemplateNames()) table.addRow({each, loadTemplate(each).description});
    table.print();
}

} // namespace poise::cli
