#include "engine/job/balance_job.h"
#include "engine/public/conversions.h"
#include "engine/results/balance_json.h"

namespace poise {

BalanceSummary describeBalance(const std::vector<PathOrAudio>& inputs, const BalanceSettings& settings) {
    return withPublicErrors([&] {
        CancellableJob job(settings.threads, settings.onProgress);
        const MixOptions options = mixOptionsOf({.model = settings.model,
                                                 .roles = settings.roles,
                                                 .listening = settings.listening,
                                                 .opening = settings.opening});
        const auto [session, description] = runBalanceJob(
            {pathsOf(inputs, job.caches), options, settings.templateToSave, overwriteOf(settings.force)}, job);
        BalanceSummary summary{{}, withAdvice(job.warnings), jsonLine(balanceJson(session, description, job.warnings))};
        for (std::size_t i = 0; i < session.tracks.size(); ++i)
            summary.tracks.push_back({session.tracks[i].name, session.tracks[i].role->name,
                                      description.tracks[i].byModelLu, description.study.maskedLu[i],
                                      session.tracks[i].unheard()});
        return summary;
    });
}

std::vector<NamedRole> readRoles(const std::vector<std::string>& names) {
    std::vector<NamedRole> roles;
    for (const NameReading& reading : readTrackOrFileNames(names))
        roles.push_back({reading.role->name, std::string(groupName(reading.role->group)), reading.role->leftOut});
    return roles;
}

} // namespace poise
