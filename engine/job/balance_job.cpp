#include "engine/job/balance_job.h"

#include "engine/io/text/text_file.h"

namespace poise {

DescribedMix runBalanceJob(const BalanceRequest& request, JobContext& job) {
    Session session = openWithOptions(request.inputs, request.options, job, {.findsDualMono = false});
    const std::filesystem::path& file = request.templateFile;
    OutputGuard guard = guardFor(session, request.inputs, request.overwrite);
    guard.add(file, OutputKind::document);

    Description description = describe(session, job);
    if (!file.empty()) guard.commit(textFile(file, templateOf(session, description, file.stem().string())));
    return {std::move(session), std::move(description)};
}

} // namespace poise
