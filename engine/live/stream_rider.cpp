#include "engine/live/stream_rider.h"

namespace poise {
namespace {

using StreamActivity = StreamLeveller::Activity;

/// How loud a channel is in the room's mix when it plays as it was checked.
double checkedLufsInRoom(const ChannelControls& controls, const ChannelReading& reading) noexcept {
    constexpr double deepestTrimDb = -6.0; // A fader that is pulled further is being faded out, and must stay so.
    const double restDb = reading.restDb.value_or(reading.gainDb());
    const bool byHand = controls.state == ChannelState::manual;
    const double trimDb = std::max(deepestTrimDb, controls.groupDb + (byHand ? reading.gainDb() - restDb : 0.0));
    return trimDb +
           (reading.levelLufs ? *reading.levelLufs + reading.acceptedLu + restDb : zeroLuInLufs + controls.targetLu);
}

} // namespace

std::vector<StreamRider::Source> StreamRider::sourcesOf(const CoreSetup& setup) {
    std::vector<Source> sources;
    for (std::size_t i = 0; i < setup.channels.size(); ++i) {
        const Role& role = *setup.channels[i].role;
        const auto first = std::ranges::find(setup.channels, role.group, [](const auto& c) { return c.role->group; });
        const auto instrument = static_cast<std::size_t>(first - setup.channels.begin());
        sources.push_back({setup.isTalker(i), role.isVoice(), role.group == Group::other ? i : instrument});
    }
    return sources;
}

StreamRider::StreamRider(const CoreSetup& setup, const Controls& controls)
    : channels_(sourcesOf(setup)), hasBothParts_(setup.talkers() > 0 && setup.talkers() < setup.channels.size()),
      learnsLevels_(setup.preset == Preset::standard), foldDb_(setup.streamSides == 1 ? powerToDb(0.5) : 0.0),
      targetLufs_(controls.streamLufs), band_(firstPart(false, setup, controls)),
      speech_(firstPart(true, setup, controls)) {
    takeGains();
}

StreamRider::Part StreamRider::firstPart(bool talkers, const CoreSetup& setup, const Controls& controls) const {
    const auto& timing = talkers ? StreamLeveller::speech : StreamLeveller::music;
    if (setup.streamGains) {
        Part part{talkers, {timing, targetLufs_ - (talkers ? setup.streamGains->speechDb : setup.streamGains->bandDb)}};
        part.leveller.resume();
        return part;
    }
    std::vector<ChannelReading> readings;
    for (const ChannelSetup& channel : setup.channels)
        readings.push_back(
            {.levelLufs = channel.gainDb ? channel.levelLufs : std::nullopt, .faderDb = channel.gainDb.value_or(0.0)});
    return {talkers, {timing, expectedLufs(talkers, controls, readings)}};
}

double StreamRider::expectedLufs(bool talkers, const Controls& controls,
                                 std::span<const ChannelReading> readings) const noexcept {
    double openPower = 0.0;
    double allPower = 0.0;
    for (std::size_t i = 0; i < channels_.size(); ++i) {
        if (channels_[i].talker != talkers) continue;
        const double power = meterPower(checkedLufsInRoom(controls.channels[i], readings[i]));
        // Talkers take turns, and a band plays together.
        const auto add = [&](double& sum) { sum = talkers ? std::max(sum, power) : sum + power; };
        add(allPower);
        if (controls.channels[i].state != ChannelState::muted) add(openPower);
    }
    // A part that is muted waits for all its channels to open.
    const double power = openPower > 0.0 ? openPower : allPower;
    // What a target or a held gain keeps out of the room must not be brought back in the stream.
    constexpr double faintestLufs = zeroLuInLufs - 18.0;
    return power > 0.0 ? std::max(meterDb(power), faintestLufs) + foldDb_ : targetLufs_;
}

void StreamRider::onFrame(const Frame& frame, const Controls& controls,
                          std::span<const ChannelReading> readings) noexcept {
    constexpr auto hopFrames = static_cast<double>(LevelTracker::framesPerHop);
    double bandPower = 0.0;
    double talkersPower = 0.0;
    for (std::size_t i = 0; i < channels_.size(); ++i) {
        const double power = frame.sounds[i].weightedPower * frame.channelGains[i] * frame.channelGains[i];
        channels_[i].hopPower += power / hopFrames;
        (channels_[i].talker ? talkersPower : bandPower) += power;
    }
    followIdleness(band_, bandPower);
    followIdleness(speech_, talkersPower);

    // The levellers hear what the limiter leaves, and so make up for it, but not to the point of crushing the sound.
    constexpr double leastLeftByLimiter = 0.25; // 6 dB
    const double heardPower = std::max(frame.power, leastLeftByLimiter * frame.unlimitedPower);
    heardPower_(heardPower);
    outputPower_(frame.power);
    for (Part* part : {&band_, &speech_}) part->hopPower += heardPower / (part->gain * part->gain * hopFrames);
    if (++frames_ % LevelTracker::framesPerHop == 0) endHop(controls, readings);

    constexpr double handDbPerSecond = 10.0;
    constexpr double duckDbPerSecond = 20.0;
    constexpr double returnDbPerSecond = 6.0;
    targetLufs_ += glideStepDb(controls.streamLufs - targetLufs_, handDbPerSecond);
    duckDb_ += std::clamp(duckGoalDb_ - duckDb_, -duckDbPerSecond * frameSeconds, returnDbPerSecond * frameSeconds);
    if (!controls.frozen)
        for (Part* part : {&band_, &speech_}) part->leveller.glide();
    takeGains();
}

void StreamRider::followIdleness(Part& part, double power) const noexcept {
    constexpr double onsetLu = -18.0;
    constexpr double holdSeconds = 2.0;
    constexpr double closingSeconds = 1.0;
    constexpr double attackSeconds = 0.02;
    const bool sounds = meterDb(power) + foldDb_ > part.leveller.levelLufs() + onsetLu;
    part.idleSeconds = sounds ? 0.0 : part.idleSeconds + frameSeconds;
    const double change = frameSeconds / (part.idleSeconds > holdSeconds ? closingSeconds : -attackSeconds);
    part.idleShare = std::clamp(part.idleShare + change, 0.0, 1.0);
}

/// An idle part gets no more gain than the other, or its noise would rise out of the other's pauses.
void StreamRider::takeGains() noexcept {
    const double speechOverBandDb = hasBothParts_ ? gainDb(speech_) - gainDb(band_) : 0.0;
    band_.gain = dbToAmplitude(gainDb(band_) + std::min(duckDb_, band_.idleShare * speechOverBandDb));
    speech_.gain = dbToAmplitude(gainDb(speech_) - std::max(0.0, speech_.idleShare * speechOverBandDb));
}

void StreamRider::endHop(const Controls& controls, std::span<const ChannelReading> readings) noexcept {
    StreamLeveller::Hop band = takeHop(band_, controls, readings);
    StreamLeveller::Hop speech = takeHop(speech_, controls, readings);
    band.activity = bandActivity(controls);
    followSoloPiece(band);
    noticeBandEntry();
    const bool talks = followTalkers();
    const bool bandSounds = band.activity != StreamActivity::resting;
    aimDuck(bandSounds);

    // Both levellers hear the whole stream, so that the sum is held. Only the part that makes up most of it may act.
    const bool speechLeads =
        speech_.recentPower * speech_.gain * speech_.gain > 2.0 * band_.recentPower * band_.gain * band_.gain;
    // Over a band, a meter also counts the gaps between sentences.
    const bool overBand = bandSounds && duckSecondsLeft_ > 0.0 && duckDb_ < duckGoalDb_ + 1.0;
    if ((talks && speechLeads) || overBand) speech.activity = StreamActivity::performing;

    if (bedSecondsLeft_ > 0.0) band.activity = StreamActivity::aside;
    if (speechLeads || duckSecondsLeft_ > 0.0) band.activity = StreamActivity::resting;
    band_.leveller.add(band);
    speech_.leveller.add(speech);

    constexpr double toleranceLu = 2.0;
    const double shortfallLu = std::max(band_.leveller.shortfallLu(), speech_.leveller.shortfallLu());
    if (shortfallLu + meterDb(heardPower_.value) - meterDb(outputPower_.value) > toleranceLu)
        secondsShort_ += LevelTracker::hopSeconds;
}

StreamLeveller::Hop StreamRider::takeHop(Part& part, const Controls& controls,
                                         std::span<const ChannelReading> readings) noexcept {
    constexpr double smoothing = 0.25; // A time constant of about 350 ms.
    double weightedRideDb = 0.0;
    part.recentPower = 0.0;
    for (std::size_t i = 0; i < channels_.size(); ++i) {
        Source& channel = channels_[i];
        if (channel.talker != part.talkers) continue;
        const ChannelReading& reading = readings[i];
        const bool plays = reading.gate == GateState::open && (reading.levelLufs || !learnsLevels_) &&
                           controls.channels[i].state != ChannelState::muted;
        channel.restSeconds = plays ? 0.0 : channel.restSeconds + LevelTracker::hopSeconds;
        channel.recentPower += smoothing * (std::exchange(channel.hopPower, 0.0) - channel.recentPower);
        part.recentPower += channel.recentPower;
        const double moveDb = reading.gainDb() - std::exchange(channel.gainDb, reading.gainDb());
        if (controls.automatic(i)) weightedRideDb += channel.recentPower * moveDb;
    }
    return {.power = std::exchange(part.hopPower, 0.0),
            .expectedLufs = expectedLufs(part.talkers, controls, readings),
            .rideDb = part.recentPower > 0.0 ? weightedRideDb / part.recentPower : 0.0};
}

/// One instrument of several, with no voice, may be tuning or passing the time.
StreamActivity StreamRider::bandActivity(const Controls& controls) const noexcept {
    const auto first = std::ranges::find_if(channels_, &Source::playsInBand);
    if (first == channels_.end()) return StreamActivity::resting;
    bool othersRest = false;
    for (std::size_t i = 0; i < channels_.size(); ++i) {
        const Source& channel = channels_[i];
        const bool isOther = !channel.talker && channel.instrument != first->instrument;
        if (channel.playsInBand() && (isOther || channel.voice)) return StreamActivity::performing;
        othersRest = othersRest || (isOther && controls.channels[i].state != ChannelState::muted);
    }
    return othersRest ? StreamActivity::aside : StreamActivity::performing;
}

/// Nobody tunes for half a minute with hardly a break, as a prelude on the piano is played.
void StreamRider::followSoloPiece(StreamLeveller::Hop& band) noexcept {
    constexpr double pieceSeconds = 30.0;
    constexpr double restWeight = 5.0; // A rest takes this much more off than playing adds.
    if (band.activity == StreamActivity::performing) {
        if (std::exchange(instrumentAloneSeconds_, 0.0) > pieceSeconds) band_.leveller.expect(band.expectedLufs);
        return;
    }
    const bool alone = band.activity == StreamActivity::aside;
    const double change = LevelTracker::hopSeconds * (alone ? 1.0 : -restWeight);
    instrumentAloneSeconds_ = std::clamp(instrumentAloneSeconds_ + change, 0.0, 1.5 * pieceSeconds);
    if (alone && instrumentAloneSeconds_ > pieceSeconds) band.activity = StreamActivity::performing;
}

/// A singer may announce a song and count it in. That says nothing of how loud the song is.
void StreamRider::noticeBandEntry() noexcept {
    constexpr double announcementSeconds = 3.0;
    if (std::ranges::any_of(channels_, [](const Source& each) { return each.playsInBand() && !each.voice; })) {
        if (std::exchange(voiceAloneSeconds_, 0.0) > announcementSeconds) band_.leveller.endItem();
    } else if (std::ranges::any_of(channels_, &Source::playsInBand)) {
        voiceAloneSeconds_ += LevelTracker::hopSeconds;
    }
}

/// Returns whether anybody talks.
bool StreamRider::followTalkers() noexcept {
    constexpr double betweenWordsSeconds = 0.35;
    const auto claim = [](const Source& each) {
        return each.talker && each.restSeconds < betweenWordsSeconds ? each.recentPower : 0.0;
    };
    const auto loudest = std::ranges::max_element(channels_, {}, claim);
    const bool talks = claim(*loudest) > 0.0;
    if (claim(*loudest) > 2.0 * claim(channels_[talker_])) {
        talker_ = static_cast<std::size_t>(loudest - channels_.begin());
        speech_.leveller.endItem();
    }
    const bool audible = meterDb(claim(*loudest)) + foldDb_ > speech_.leveller.levelLufs() - 10.0;
    talkSeconds_ = talks && audible && loudest->restSeconds == 0.0 ? talkSeconds_ + LevelTracker::hopSeconds : 0.0;
    return talks;
}

/// Each part alone has the stream's whole loudness, so together they would be too loud, and the words would be lost.
void StreamRider::aimDuck(bool bandSounds) noexcept {
    constexpr double underTalkerLu = 8.0;
    constexpr double knockSeconds = 0.45; // One click holds a gate open for a block.
    constexpr double holdSeconds = 1.5;
    duckSecondsLeft_ = talkSeconds_ > knockSeconds ? holdSeconds : duckSecondsLeft_ - LevelTracker::hopSeconds;

    // Music that plays on behind a talker is a bed. It must not swell in a pause for thought, and it is never nearer to
    // the talker than it is in the room.
    constexpr double thoughtSeconds = 5.0;
    bedSecondsLeft_ = duckSecondsLeft_ > 0.0 ? thoughtSeconds : bedSecondsLeft_ - LevelTracker::hopSeconds;
    if (!bandSounds) bedSecondsLeft_ = 0.0;
    const double bedDb = bedSecondsLeft_ > 0.0 ? std::min(0.0, gainDb(speech_) - gainDb(band_)) : 0.0;

    if (duckSecondsLeft_ <= 0.0) {
        duckGoalDb_ = bedDb;
    } else if (bandSounds) { // It only deepens while the talk lasts, so that it does not follow the beat.
        const double bandLu = meterDb(band_.recentPower) + foldDb_ - band_.leveller.levelLufs();
        duckGoalDb_ = std::min({duckGoalDb_, bedDb, -underTalkerLu - std::min(bandLu, 0.0)});
    }
}

void StreamRider::report(StreamReading& reading) const noexcept {
    reading.gains = {gainDb(band_), gainDb(speech_)};
    reading.duckDb = duckDb_;
    reading.secondsShort = secondsShort_;
}

} // namespace poise
