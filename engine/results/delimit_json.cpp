#include "engine/results/delimit_json.h"

namespace poise {
namespace {

Json delimitReadingJson(const restore::Delimited::Reading& reading) {
    return {{"crest_factor", jsonLevel(reading.crestFactor)},
            {"crest_factor_db", jsonLevel(reading.crestDb())},
            {"lra_lu", jsonLevel(reading.programme.rangeLu)},
            {"integrated_lufs", jsonLevel(reading.programme.integratedLufs)},
            {"true_peak_dbtp", jsonLevel(reading.programme.truePeakDbtp)}};
}

} // namespace

Json delimitJson(const restore::DelimitRequest& request, const restore::Delimited& result, const Warnings& warnings) {
    Json stems = Json::array();
    for (const auto& stem : result.stems) stems.push_back(stem.string());
    return {{"path", request.input.string()},
            {"output", request.output.string()},
            {"before", delimitReadingJson(result.before)},
            {"after", delimitReadingJson(result.after)},
            {"lowered_db", jsonLevel(result.loweredDb)},
            {"stems", stems},
            {"warnings", withAdvice(warnings)}};
}

} // namespace poise
