#include "engine/job/mix_job.h"

namespace poise {

FinishedMix runMixJob(const MixOptions& options, Delivery delivery, JobContext& job) {
    Session session = openWithOptions(delivery.inputs, options, job);
    const auto isInMemory = [&job](const auto& input) { return job.caches.inMemory(input) != nullptr; };
    const bool hasOnlyFiles = std::ranges::none_of(delivery.inputs, isInMemory);
    if (!hasOnlyFiles && !delivery.session.empty())
        throw UsageError("a session names the files of its tracks, so a mix of arrays cannot be saved as one; write "
                         "the tracks to files, and mix those");
    delivery.title = hasOnlyFiles ? songNameOf(delivery.inputs, session) : "Mix";
    delivery.panning = options.panning;
    delivery.pans = options.pans;
    delivery.nudgesDb = options.nudgesDb;
    if (delivery.writesMix && delivery.mix.empty()) {
        delivery.mix = delivery.title + "-mix.wav";
        delivery.mixKind = OutputKind::namedByPoise;
    }
    SolvedMix mix = deliver(std::move(session), delivery, job);
    return {std::move(delivery), std::move(mix)};
}

} // namespace poise
