#include "engine/live/bleed_detector.h"

namespace poise {
namespace {

/// In bins. Above the lowest, each band is about 0.4 octaves wide.
constexpr std::array<Eigen::Index, 17> bandEdges{1, 4, 6, 9, 12, 16, 21, 27, 35, 45, 58, 75, 97, 124, 158, 201, 256};

/// No microphone hears another player nearly as well as its own. That also tells which of two channels is the source.
constexpr float mostLeakage = 0.25F;

/// With more, a guitar that doubles the bass would be taken for its bleed.
constexpr float mostLeakageAtAmplifier = 0.03F;

/// A lectern may stand in front of the drums, and nobody speaks as loudly as they are played.
constexpr float mostLeakageToTalker = 4.0F;

constexpr float faintestPower = 1e-12F;

/// With their widths known to the compiler, the sums need no loops.
template <std::size_t... Band>
auto bandPowers(const ChannelSpectra::Spectrum& spectrum, std::index_sequence<Band...> /*bands*/) noexcept {
    return std::array{spectrum.segment<bandEdges[Band + 1] - bandEdges[Band]>(bandEdges[Band]).sum()...};
}

bool mayBleed(const ChannelSetup& from, const ChannelSetup& into) {
    if (&from == &into || into.direct) return false;
    const Role& source = *from.role;
    const Role& own = *into.role;
    if (source.group != own.group || own.group == Group::speech || own.group == Group::other) return true;
    return own.name == "tom" && source.name != "tom";
}

/// Such a microphone is close to a loud source, and so hears less of the others than a singer's does.
bool isOnAmplifier(const Role& role) {
    return role.name == "bass" || role.name == "guitar" || role.name == "electric_guitar" || role.name == "lead_guitar";
}

} // namespace

void BleedDetector::Correlation::add(const Bands& weights, const Bands& heardDb, const Bands& predictedDb) noexcept {
    constexpr float step = 0.1F;
    product += step * ((weights * heardDb * predictedDb).sum() - product);
    heardSquared += step * ((weights * heardDb.square()).sum() - heardSquared);
    predictedSquared += step * ((weights * predictedDb.square()).sum() - predictedSquared);
}

float BleedDetector::Correlation::value() const noexcept {
    constexpr float steady = 0.2F; // In dB². Two steady tones say nothing about each other.
    return product / (std::sqrt(heardSquared * predictedSquared) + steady);
}

BleedDetector::BleedDetector(const CoreSetup& setup) : microphones_(setup.channels.size()) {
    for (std::size_t i = 0; i < microphones_.size(); ++i) {
        microphones_[i].mostCheckedLeakage =
            isOnAmplifier(*setup.channels[i].role) ? mostLeakageAtAmplifier : mostLeakage;
        for (std::size_t source = 0; source < microphones_.size(); ++source)
            if (mayBleed(setup.channels[source], setup.channels[i]))
                microphones_[i].paths.push_back(
                    {Bands::Constant(mostLeakage), source,
                     setup.hasBandAndTalkers() && setup.isTalker(i) && !setup.isTalker(source)});
    }
}

void BleedDetector::add(const ChannelSpectra& spectra) noexcept {
    for (std::size_t i = 0; i < microphones_.size(); ++i)
        microphones_[i].sum += Bands(bandPowers(spectra[i], std::make_index_sequence<bands>()).data());
    ++spectraInHop_;
}

void BleedDetector::endHop(const Controls& controls, std::span<const ChannelReading> readings) noexcept {
    const auto count = static_cast<float>(std::exchange(spectraInHop_, 0));
    for (std::size_t i = 0; i < microphones_.size(); ++i) {
        Microphone& microphone = microphones_[i];
        microphone.power = std::exchange(microphone.sum, Bands::Zero()) / count;
        microphone.meanPower += 0.1F * (microphone.power.sum() - microphone.meanPower);
        microphone.playing = readings[i].sounding;
        microphone.link = controls.channels[i].link;
        // A level that is still being learnt may be that of the bleed.
        microphone.usualPower = readings[i].locked ? static_cast<float>(dbToPower(*readings[i].levelLufs)) : 0.0F;
    }
    for (Microphone& microphone : microphones_)
        if (!microphone.paths.empty()) judge(microphone);
}

/// The band's microphones hear a talker too, and that must not explain the talker's own voice.
bool BleedDetector::counts(const Path& path, const Microphone& microphone) const noexcept {
    const Microphone& source = microphones_[path.source];
    return (microphone.link == 0 || microphone.link != source.link) && (!path.toTalker || source.playing);
}

void BleedDetector::judge(Microphone& microphone) noexcept {
    const Bands heard = microphone.power + faintestPower;
    Bands direct = Bands::Zero();
    for (const Path& path : microphone.paths)
        if (counts(path, microphone)) direct += path.weights * microphones_[path.source].power;
    Bands predicted = direct + faintestPower;
    for (const Tail& tail : microphone.tails) predicted += tail.weights * tail.power;

    // A room scatters the power of a band by about this much.
    constexpr float scatter = 2.0F;
    const float explained = heard.min(scatter * predicted).sum() / heard.sum();

    // Or a band that starts together would look like one source.
    static constexpr float mostChangeDb = 6.0F;
    const auto changeDb = [](const Bands& power, Bands& lastDb) -> Bands {
        const Bands db = power.log() * (10.0F / std::numbers::ln10_v<float>);
        return (db - std::exchange(lastDb, db)).max(-mostChangeDb).min(mostChangeDb);
    };
    const bool wasSilent = microphone.lastHeardDb.maxCoeff() < silenceDb + 10.0;
    const Bands heardDb = changeDb(heard, microphone.lastHeardDb);
    const Bands predictedDb = changeDb(predicted, microphone.lastPredictedDb);
    const Bands weights = heard.sqrt() * (wasSilent ? 0.0F : 1.0F / heard.sqrt().sum());
    microphone.always.add(weights, heardDb, predictedDb);
    if (explained > 0.5F) {
        microphone.whileExplained.add(weights, heardDb, predictedDb);
        ++microphone.hopsExplained;
    }

    // One steady sound can be taken for a multiple of any other, so the prediction must also have followed its changes.
    constexpr float leastCorrelation = 0.35F;
    const bool trusted = microphone.hopsExplained < 5 || microphone.whileExplained.value() > leastCorrelation;
    microphone.share = trusted && !isLoudest(microphone) ? explained : 0.0;

    // Weights rise as quickly as they fall at a correlation of 0.7, and hardly at all under 0.4.
    const float following = std::clamp((microphone.always.value() - 0.4F) / 0.3F, 0.01F, 1.0F);
    learn(microphone, predicted, following);
    for (Tail& tail : microphone.tails) tail.power = tail.decay * tail.power + (1.0F - tail.decay) * direct;
}

/// Each weight moves in proportion to its part in the prediction.
void BleedDetector::learn(Microphone& microphone, const Bands& predicted, float following) noexcept {
    constexpr float rate = 0.4F;
    constexpr float leastLeakage = 1e-3F; // From here a weight can rise again within seconds.
    const Bands error = (microphone.power / predicted - 1.0F).min(1.0F);
    const Bands step = rate * (error.min(0.0F) + following * error.max(0.0F)) / predicted;
    for (Path& path : microphone.paths) {
        if (!counts(path, microphone)) continue;
        const Microphone& source = microphones_[path.source];
        const bool known = microphone.usualPower > 0.0F && source.usualPower > 0.0F;
        const float most =
            known ? microphone.mostCheckedLeakage * microphone.usualPower / source.usualPower : mostLeakage;
        path.weights = (path.weights + path.weights.square() * source.power * step)
                           .max(leastLeakage * most)
                           .min(path.toTalker ? most * mostLeakageToTalker / mostLeakage : most);
    }
    for (Tail& tail : microphone.tails)
        tail.weights = (tail.weights + tail.weights.square() * tail.power * step).max(0.01F).min(4.0F);
}

/// Of several channels that carry one sound and have no level yet, the loudest is taken for its source.
bool BleedDetector::isLoudest(const Microphone& microphone) const noexcept {
    return microphone.usualPower == 0.0F && std::ranges::none_of(microphone.paths, [&](const Path& path) {
               return counts(path, microphone) &&
                      (path.toTalker || microphones_[path.source].meanPower > 1.5F * microphone.meanPower);
           });
}

} // namespace poise
