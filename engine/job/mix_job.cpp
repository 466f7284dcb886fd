#include "engine/job/mix_job.h"

namespace poise {

FinishedMix runMixJob(const MixOptions& options, Delivery delivery, JobContext& job) {
    Session session = openWithOptions(delivery.inputs, options, job);
    delivery.title = songNameOf(delivery.inputs, session);
    delivery.panning = options.panning;
    delivery.pans = options.pans;
    delivery.nudgesDb = options.nudgesDb;
    if (delivery.mix.empty()) {
        delivery.mix = delivery.title + "-mix.wav";
        delivery.mixKind = OutputKind::namedByPoise;
    }
    SolvedMix mix = deliver(std::move(session), delivery, job);
    return {std::move(delivery), std::move(mix)};
}

} // namespace poise
