#include "app/web/show/page_hello.h"

#include "app/web/show/page_rights.h"
#include "app/web/show/qr_code.h"
#include "engine/roles/roles.h"
#include "engine/session/mix_template.h"

#include <nlohmann/json.hpp>

namespace poise::web {
namespace {

nlohmann::json jsonOfLink(const WebLink& link) {
    std::vector<std::string> rows;
    for (const std::vector<bool>& modules : qrCodeOf(link.url)) {
        std::string& row = rows.emplace_back();
        for (const bool isDark : modules) row += isDark ? '1' : '0';
    }
    const std::size_t mark = link.url.find('#');
    const std::string key = mark == std::string::npos ? "" : link.url.substr(mark + 1);
    return {{"monitor", link.monitor}, {"key", key}, {"url", link.url}, {"qr", rows}};
}

} // namespace

std::string helloTo(std::size_t monitor, const ParameterTable& parameters, std::span<const WebLink> links) {
    nlohmann::json hello{{"monitor", monitor}, {"settings", nlohmann::json::object()}};
    for (const auto& [address, parameter] : parameters.entries()) {
        if (!parameter.set || !maySet(monitor, address)) continue;
        nlohmann::json& limits = hello["settings"][address];
        if (parameter.limits) limits = {parameter.limits->lowest, parameter.limits->highest};
    }
    if (monitor == wholeShow) {
        for (const Role& role : allRoles())
            if (!role.leftOut) hello["roles"].push_back(role.name);
        hello["templates"] = builtInTemplateNames();
        for (const WebLink& link : links) hello["links"].push_back(jsonOfLink(link));
    }
    return hello.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

} // namespace poise::web
