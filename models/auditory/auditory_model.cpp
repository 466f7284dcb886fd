#include "models/auditory/auditory_model.h"

#include "models/auditory/back_end.h"
#include "models/auditory/front_end.h"
#include "models/auditory/pattern_smoother.h"
#include "models/dsp/denormals.h"

namespace poise {
namespace {

void copyLane(const Pack* packs, std::size_t lane, std::span<float> out) noexcept {
    for (std::size_t i = 0; i < out.size(); ++i) out[i] = packs[i].at[lane];
}

class AuditoryModel final : public LoudnessModel {
public:
    explicit AuditoryModel(Designer designer) : designer_(std::move(designer)) {}

    void prepare(const ModelSetup& setup) override {
        const AuditoryDesign design = designer_(setup.listening);
        detail_ = setup.detail;
        exponent_ = design.linearExponent;
        frontEnd_.emplace(design, setup);
        backEnd_.emplace(design, frontEnd_->components(), setup.listening, setup.tracks.size());
        const double rateHz = timing().rateHz;
        shortTerm_ = {design.shortTerm, rateHz};
        longTerm_ = {design.longTerm, rateHz};

        const std::size_t components = frontEnd_->components().size();
        tracks_.clear();
        std::size_t packs = 0;
        for (const ChannelLayout& layout : setup.tracks) {
            Track& track = tracks_.emplace_back();
            track.firstPack = packs;
            track.features.resize(sidesOf(layout) * components);
            track.patterns.resize(4 * patternCams().size());
            if (design.smoothed == Smoothed::pattern) track.smoother.emplace(backEnd_->grid(), shortTerm_);
            packs += track.features.size();
        }
        spectra_.assign(packs, {});
        sources_.clear();
        for (const Track& track : tracks_) {
            const Pack* left = &spectra_[track.firstPack];
            sources_.push_back({.spectra = {left, left + track.features.size() - components}});
        }
    }

    void reset() noexcept override {
        frontEnd_->reset();
        for (Track& track : tracks_) {
            track.loudness = {};
            track.longTermOfEar = {};
            if (track.smoother) track.smoother->reset();
        }
    }

    void process(const AudioBlock& block, FrameObserver* observer) override {
        const ScopedNoDenormals noDenormals;
        // A mono track reaches both ears, but where channels are added in power it counts once.
        for (BackEnd::Source& source : sources_)
            source.powerGains.fill(exponent_ && source.spectra[0] == source.spectra[1] ? 0.5F : 1.0F);
        for (std::size_t done = 0; done < block.frames;) {
            const FrontEnd::Step step = frontEnd_->process(block, done, spectra_.data());
            done += step.samples;
            finishFrames(step.frames, observer);
        }
    }

    void replay(std::span<const Replayed> tracks, std::size_t frames, FrameObserver* observer) override {
        const ScopedNoDenormals noDenormals;
        for (std::size_t first = 0; first < frames; first += Pack::lanes) {
            const std::size_t count = std::min(frames - first, Pack::lanes);
            for (std::size_t t = 0; t < tracks_.size(); ++t) {
                sources_[t].powerGains = tracks[t].powerGains;
                const std::size_t width = tracks_[t].features.size();
                const float* rows = tracks[t].features + first * width;
                Pack* packs = &spectra_[tracks_[t].firstPack];
                for (std::size_t lane = 0; lane < count; ++lane)
                    for (std::size_t k = 0; k < width; ++k) packs[k].at[lane] = rows[lane * width + k];
            }
            finishFrames(count, observer);
        }
    }

    FrameTiming timing() const noexcept override { return frontEnd_->timing(); }

    std::span<const float> features(std::size_t track) const noexcept override {
        copyLane(&spectra_[tracks_[track].firstPack], lane_, tracks_[track].features);
        return tracks_[track].features;
    }

    Loudness loudness(std::size_t track) const noexcept override {
        const Loudness& now = tracks_[track].loudness;
        if (!exponent_) return now;
        const auto asPower = [this](double compressed) { return std::pow(compressed, 1.0 / *exponent_); };
        return {asPower(now.instantaneous), asPower(now.shortTerm), asPower(now.longTerm)};
    }

    std::span<const double> patternCams() const noexcept override { return backEnd_->grid().cams; }

    Pattern pattern(std::size_t track, std::size_t ear) const noexcept override {
        const std::size_t filters = patternCams().size();
        const auto room = std::span(tracks_[track].patterns).subspan(2 * ear * filters, 2 * filters);
        copyLane(backEnd_->excitation(track, ear), lane_, room.first(filters));
        copyLane(backEnd_->specificLoudness(track, ear), lane_, room.last(filters));
        return {room.first(filters), room.last(filters)};
    }

private:
    struct Track {
        std::size_t firstPack = 0;
        Loudness loudness{};
        std::optional<PatternSmoother> smoother{};
        std::array<double, 2> longTermOfEar{};         ///< With that smoother.
        mutable std::vector<float> features, patterns; ///< Drawn from the packs when they are asked for.
    };

    void finishFrames(std::size_t frames, FrameObserver* observer) {
        const bool listening = detail_ != Detail::features;
        if (listening && frames > 0) hear(frames);
        for (std::size_t lane = 0; lane < frames; ++lane) {
            lane_ = lane;
            for (std::size_t t = 0; listening && t < tracks_.size(); ++t) {
                tracks_[t].loudness.instantaneous = backEnd_->instantaneous(t).at[lane];
                smooth(tracks_[t]);
            }
            if (observer) observer->onFrame();
        }
    }

    void hear(std::size_t frames) noexcept {
        backEnd_->hearEachEar(sources_);
        for (std::size_t t = 0; t < tracks_.size(); ++t)
            if (auto& smoother = tracks_[t].smoother)
                smoother->add({backEnd_->specificLoudness(t, 0), backEnd_->specificLoudness(t, 1)}, frames,
                              backEnd_->inhibition());
        backEnd_->combineEars();
    }

    /// Brings its short-term and long-term loudness up to the latest frame.
    void smooth(Track& track) const noexcept {
        Loudness& now = track.loudness;
        if (!track.smoother) {
            shortTerm_.step(now.shortTerm, now.instantaneous);
            longTerm_.step(now.longTerm, now.shortTerm);
            return;
        }
        now.shortTerm = now.longTerm = 0.0;
        for (std::size_t ear = 0; ear < 2; ++ear) {
            const double shortTerm = track.smoother->shortTerm(ear).at[lane_];
            longTerm_.step(track.longTermOfEar[ear], shortTerm);
            now.shortTerm += shortTerm;
            now.longTerm += track.longTermOfEar[ear];
        }
    }

    Designer designer_;
    Detail detail_ = Detail::loudness;
    std::optional<double> exponent_;
    std::optional<FrontEnd> frontEnd_;
    std::optional<BackEnd> backEnd_;
    Smoother shortTerm_, longTerm_;
    std::vector<Track> tracks_;
    std::vector<Pack> spectra_;
    std::vector<BackEnd::Source> sources_;
    std::size_t lane_ = 0; ///< Of the latest frame.
};

} // namespace

std::unique_ptr<LoudnessModel> makeAuditoryModel(Designer designer) {
    return std::make_unique<AuditoryModel>(std::move(designer));
}

} // namespace poise
