#include "tests/simulator/performance.h"

namespace poise::test {
namespace {

std::size_t frameAt(double seconds) {
    return static_cast<std::size_t>(std::lround(seconds / frameSeconds));
}

} // namespace

const ChannelReading& Performance::at(double seconds, std::size_t channel) const {
    return frames.at(frameAt(seconds) - 1).channels.at(channel);
}

double Performance::rideDb(double seconds, std::size_t channel) const {
    return at(seconds, channel).gainDb() - checked.channels.at(channel).restDb.value_or(0.0);
}

Limits Performance::rideSpanDb(std::span<const std::size_t> channels, double from, double to) const {
    Limits span{HUGE_VAL, -HUGE_VAL};
    for (const std::size_t channel : channels) {
        for (std::size_t frame = frameAt(from); frame < frameAt(to); ++frame) {
            const double db = rideDb(static_cast<double>(frame + 1) * frameSeconds, channel);
            span = {std::min(span.lowest, db), std::max(span.highest, db)};
        }
    }
    return span;
}

Performance perform(const Session& session, const Audio& inputs, double checkSeconds, const std::optional<Loop>& loop,
                    const std::function<void(Show&, double)>& onFrame) {
    const std::size_t length = samplesIn(frameSeconds);
    Show show(session, Pace::offline, checkSeconds > 0.0 ? Opening::soundCheck : Opening::show);
    AudioBuffer in(inputs.channels.size(), length);
    AudioBuffer out(show.outputs().size(), length);
    std::optional<FeedbackPath> path;
    Performance done{{}, {}, show.readings(), {}};

    for (std::size_t frame = 0; (frame + 1) * length <= inputs.frames(); ++frame) {
        if (frame == frameAt(checkSeconds)) {
            show.setSoundCheck(false);
            done.checked = show.readings();
            // The left side has a centred channel 3 dB down.
            if (loop)
                path.emplace(loop->resonanceHz,
                             3.01 - done.checked.channels[loop->microphone].gainDb() - loop->marginDb);
        }
        if (onFrame) onFrame(show, static_cast<double>(frame) * frameSeconds);
        for (std::size_t i = 0; i < inputs.channels.size(); ++i)
            std::copy_n(&inputs.channels[i][frame * length], length, in[i]);
        if (path) done.fedBackDbfs.push_back(path->addTo({in[loop->microphone], length}));
        show.core().process(in.block(length), {out.channels()});
        if (path) path->play({out[0], length});
        done.mix.insert(done.mix.end(), out[0], out[0] + length);
        done.frames.push_back(show.readings());
        std::ranges::move(show.takeNews(), std::back_inserter(done.news));
    }
    return done;
}

} // namespace poise::test
