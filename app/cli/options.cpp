#include "app/cli/options.h"

#include "engine/session/import.h"
#include "engine/session/session_file.h"
#include "engine/session/suggestions.h"
#include "engine/support/errors.h"
#include "engine/support/text.h"

#include <fmt/format.h>

namespace poise::cli {
namespace {

namespace fs = std::filesystem;

Session openInputs(std::span<const fs::path> inputs, std::vector<std::string>& warnings) {
    const auto session = std::ranges::find_if(inputs, isSessionFile);
    if (session == inputs.end()) return importTracks(inputs, warnings);
    if (inputs.size() > 1)
        throw UsageError(fmt::format("{} is a session, so it must be the only input", session->string()));
    return loadSession(*session);
}

} // namespace

std::pair<std::string, std::string> splitAssignment(const std::string& text, std::string_view form) {
    const auto at = text.rfind('=');
    if (at == std::string::npos) throw UsageError(fmt::format("expected {}, not \"{}\"", form, text));
    return {text.substr(0, at), text.substr(at + 1)};
}

double within(double value, double lowest, double highest, std::string_view flag) {
    if (value >= lowest && value <= highest) return value;
    throw UsageError(fmt::format("{} takes a number from {} to {}, not {}", flag, lowest, highest, value));
}

void applyModelOptions(const ModelOptions& options, ModelChoice& model) {
    if (!options.name.empty()) model.setModel(options.name);
    if (!options.field.empty()) model.setField(options.field);
    if (!options.global.empty()) model.setDescriptor(options.global);
    if (!options.quality.empty()) model.setQuality(options.quality);
    if (options.dbSpl)
        model.listening.fullScaleSineDbSpl =
            within(*options.dbSpl, Listening::lowestDbSpl, Listening::highestDbSpl, "--spl");
}

Session openSong(const SongOptions& options, std::vector<std::string>& warnings) {
    Session session = openInputs(std::vector<fs::path>(options.inputs.begin(), options.inputs.end()), warnings);
    applyModelOptions(options.model, session.model);
    for (const std::string& assignment : options.roles) {
        const auto [track, name] = splitAssignment(assignment, "--role TRACK=ROLE");
        const Role* role = findRole(asciiLower(name));
        if (!role) throw UsageError(unknownRole(name));
        session.track(track).role = role;
    }
    session.arrange();
    return session;
}

} // namespace poise::cli
