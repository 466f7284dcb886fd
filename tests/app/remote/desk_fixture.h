#pragma once

#include "app/remote/desk_link.h"
#include "tests/helpers/mock_desk.h"
#include "tests/helpers/stage.h"

#include <gmock/gmock.h>

namespace poise::test {

/// A show on a mock desk. Time is simulated, so no test waits for a timeout.
class DeskFixture : public testing::TestWithParam<MockDesk::Echo> {
protected:
    static constexpr double stepSeconds = 0.02;

    /// A step of the fader is 0.04 dB above -10 dB, and 0.08 dB down to -30 dB.
    static constexpr double stepDb = 0.08;

    static Session held(Session session) {
        for (Track& track : session.tracks) track.channel.held = true;
        return session;
    }

    void start(Session session, DeskKind kind = DeskKind::x32) {
        Sockets inputs;
        for (const Track& track : session.tracks) std::ranges::copy(track.channel.inputs, std::back_inserter(inputs));
        link.emplace(kind, desk.host(), inputs, [this](const std::string& text) { news += text + '\n'; });
        link->adoptInto(session);
        show.emplace(session);
    }

    /// `afterStep` sees the desk once it has taken all that was sent.
    void runFor(double seconds, const std::function<void()>& afterStep = {}) {
        for (long step = 0; step < std::lround(seconds / stepSeconds); ++step) {
            if (!audioIsLost) play(*show, stepOfAudio());
            // The core fills this copy anew for each frame, so the change lasts for one step.
            if (inPlaceOfTheLaw) inPlaceOfTheLaw(const_cast<Readings&>(show->readings()).channels); // NOLINT
            link->service(*show, now += std::chrono::milliseconds(20));
            desk.catchUp();
            if (afterStep && !HasFatalFailure()) afterStep();
        }
    }

    ChannelState stateOf(std::size_t track) const { return show->session().tracks[track].channel.state; }

    std::size_t timesTold(const std::string& text) const {
        std::size_t count = 0;
        for (auto at = news.find(text); at != std::string::npos; at = news.find(text, at + 1)) ++count;
        return count;
    }

    MockDesk desk{GetParam()};
    std::string news;
    std::optional<DeskLink> link;
    std::optional<Show> show;
    DeskLink::Time now = std::chrono::steady_clock::now();

    /// What each input plays, again and again. One that has nothing is silent.
    std::map<std::size_t, Samples> playing;
    bool audioIsLost = false;

    /// Sets what the core reports, for a test of what the desk makes of it.
    std::function<void(std::vector<ChannelReading>&)> inPlaceOfTheLaw;

private:
    Audio stepOfAudio() {
        Audio audio;
        for (const std::size_t input : show->inputs()) {
            const Samples& source = playing[input];
            Samples& samples = audio.channels.emplace_back(960);
            for (std::size_t i = 0; i < samples.size() && !source.empty(); ++i)
                samples[i] = source[(played_ + i) % source.size()];
        }
        played_ += 960;
        return audio;
    }

    std::size_t played_ = 0;
};

inline auto eitherEcho() {
    return testing::Values(MockDesk::Echo::none, MockDesk::Echo::writes);
}

inline std::string echoName(const testing::TestParamInfo<MockDesk::Echo>& each) {
    return each.param == MockDesk::Echo::none ? "silent" : "echoing";
}

} // namespace poise::test
