#include "app/studio/transport.h"

#include "engine/balance/gains.h"

namespace poise {

void Transport::setPlaying(bool playing) {
    if (playing && !device_) {
        auto device = opener_({.blockFrames = 512, .outputs = {1, 2}});
        const SolvedMix& solved = *preview_.solved();
        player_ = std::make_unique<Player>(solved.session.tracks, solved.result.song, device->sampleRateHz(),
                                           *preview_.caches());
        player_->setVoicing(voicingFor(solved.session));
        playedTracks_ = solved.session.tracks;
        peaksDbfs_.assign(solved.session.tracks.size(), silenceDb);
        seek(seconds_);
        called_ = true;
        device_ = std::move(device);
        device_->start(*this);
    }
    if (playing)
        meters_ = std::make_unique<PlaybackMeters>(device_->sampleRateHz(), preview_.solved()->session.model.listening);
    if (player_) player_->setPlaying(playing);
}

void Transport::release() {
    device_.reset();
    seconds_ = seconds();
    player_.reset();
    peaksDbfs_.clear();
}

void Transport::seek(double seconds) {
    seconds_ = std::clamp(seconds, 0.0, length());
    if (player_) player_->seek(seconds_, loop_.on ? loop_.start : 0.0, loop_.on ? loop_.end : 0.0);
}

void Transport::setLoop(Loop loop) {
    loop_ = {std::clamp(std::min(loop.start, loop.end), 0.0, length()),
             std::clamp(std::max(loop.start, loop.end), 0.0, length()), loop.on};
    if (loop_.end - loop_.start < 0.25) loop_ = {0.0, length(), loop.on};
    const double now = seconds();
    seek(loop_.on && (now < loop_.start || now >= loop_.end) ? loop_.start : now);
}

void Transport::follow(const Session& session, Time now) {
    const double elapsedSeconds = std::chrono::duration<double>(now - std::exchange(lastFollowed_, now)).count();
    if (player_ && !haveSameAudio(playedTracks_, preview_.solved()->session.tracks)) {
        const bool wasPlaying = playing();
        release();
        setPlaying(wasPlaying);
    }
    if (!player_) return;
    player_->setVoicing(voicingFor(session));
    readMeters(elapsedSeconds);

    if (called_.exchange(false)) lastCalled_ = now;
    std::string failure = player_->takeFailure();
    if (now - lastCalled_ > std::chrono::seconds(2))
        failure = "lost " + device_->info().fullName() + "; press Play to look for it again";
    if (device_->stopIfRateChanged())
        failure = device_->info().fullName() + " has changed its sample rate; press Play to go on";
    if (failure.empty()) return;
    release();
    throw InputError(failure);
}

void Transport::readMeters(double elapsedSeconds) {
    player_->tap().drain([this](const AudioBlock& block) { meters_->hear(block); });
    for (std::size_t i = 0; i < peaksDbfs_.size(); ++i)
        peaksDbfs_[i] = std::max(peaksDbfs_[i] - 20.0 * elapsedSeconds, meterDb(std::pow(player_->takePeak(i), 2.0)));
}

std::shared_ptr<const SolvedMix> Transport::solvedFor(Version which) const noexcept {
    if (which == Version::mix) return preview_.solved();
    return which == Version::asItCame ? preview_.asItCame() : preview_.byOtherModel();
}

/// Each version is already as loud as its peaks allow, so all come down to the quietest.
double Transport::matchDb(const SolvedMix& heard) const {
    const auto ownLufs = heard.result.master.integratedLufs;
    return ownLufs ? preview_.quietestLufs() - *ownLufs : 0.0;
}

Voicing Transport::voicingFor(const Session& session) const {
    const auto heard = solvedFor(isReady(version) ? version : Version::mix);
    const MixResult& result = heard->result;
    // An edit is heard at once. Until its master is known, the mix is kept from growing louder.
    const bool edited = heard == preview_.solved() && haveSameAudio(session.tracks, heard->session.tracks);
    const Session& playing = edited ? session : heard->session;
    const Eigen::VectorXd powers = meanPowers(result.song).array() + 1e-30;
    const MixerState solved = mixerStateOf(heard->session);
    MixerState mixer = mixerStateOf(playing);
    const double masterDb =
        result.master.gainDb + matchDb(*heard) + std::min(0.0, mixLevelDb(powers, solved) - mixLevelDb(powers, mixer));

    Voicing voicing;
    voicing.restMasterGain = dbToAmplitude(result.master.gainDb);
    if (!result.automation.empty()) voicing.automation = {heard, &result.automation};
    const auto isSoloed = [this](const std::string& name) { return solos.contains(name); };
    const bool soloing = std::ranges::any_of(playing.tracks, isSoloed, &Track::name);
    for (std::size_t i = 0; i < playing.tracks.size(); ++i) {
        const Track& track = playing.tracks[i];
        ChannelStrip& strip = mixer.strips[i];
        if (soloing && !isSoloed(track.name) && std::ranges::none_of(track.follows, isSoloed)) strip.muted = true;
        voicing.voices.push_back(
            {strip.sideGains(result.song.tracks[i].channels, masterDb), dbToAmplitude(solved.strips[i].gainDb)});
        if (track.name == selected) voicing.tappedTrack = i;
    }
    return voicing;
}

void Transport::process(const AudioBlock& inputs, std::span<float* const> outputs) noexcept {
    called_ = true;
    player_->process(outputs, inputs.frames);
}

} // namespace poise
