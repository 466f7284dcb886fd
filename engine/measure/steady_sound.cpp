#include "engine/measure/steady_sound.h"

#include "engine/io/steady_sound_faults.h"
#include "engine/support/errors.h"

#include <fmt/format.h>

#include <cmath>
#include <set>

namespace poise {
namespace {

std::string aboutSound(const SteadySound& sound, std::string_view text) {
    return fmt::format("{}{}{}", sound.name, sound.name.empty() ? "" : ": ", text);
}

/// Whether the parts lie at the centres of at least `fewest` bands, with the same `step` from each band to the next.
template <class Part>
bool lieAtBandCentres(const std::vector<Part>& parts, double Part::*hz, int step, std::size_t fewest) {
    std::set<int> numbers;
    for (const Part& part : parts) {
        const auto number = thirdOctaveNumber(part.*hz);
        if (!number) return false;
        numbers.insert(*number);
    }
    return numbers.size() >= fewest && std::ranges::adjacent_find(numbers, [step](int low, int high) {
                                           return high - low != step;
                                       }) == numbers.end();
}

/// For a form that works on band levels, lines at all its centres and nowhere else are those levels.
void takeTonesAsBands(SteadySound& sound, std::span<const double> bandsHz) {
    std::vector<Tone> tones = sound.tones;
    std::ranges::sort(tones, {}, &Tone::hz);
    const auto near = [](const Tone& tone, double hz) { return std::abs(tone.hz / hz - 1.0) < 0.02; };
    if (!sound.bands.empty() || !sound.noises.empty() || !std::ranges::equal(tones, bandsHz, near)) return;
    for (std::size_t i = 0; i < tones.size(); ++i) sound.bands.push_back({bandsHz[i], tones[i].dbSpl});
    sound.tones.clear();
}

void warnOfBands(const SteadySound& sound, const ModelInfo& model, Warnings& warnings) {
    if (sound.bands.empty() && lieAtBandCentres(sound.tones, &Tone::hz, 1, 10))
        warnings.emplace_back(
            aboutSound(sound, "its lines lie at the centres of third-octave bands, but are taken as pure tones"),
            "if they are band levels, use --bands");
    if (lieAtBandCentres(sound.bands, &ThirdOctaveBand::centreHz, 3, 5))
        warnings.emplace_back(
            aboutSound(sound, "its bands are an octave apart, but each is taken as a third of an octave wide"));

    const auto taken = model.stationary.bandsHz;
    if (taken.empty()) return;
    const bool dropsBands = std::ranges::any_of(sound.bands, [taken](const ThirdOctaveBand& band) {
        const auto number = thirdOctaveNumber(band.centreHz);
        return number < thirdOctaveNumber(taken.front()) || number > thirdOctaveNumber(taken.back());
    });
    if (dropsBands)
        warnings.emplace_back(
            aboutSound(sound, fmt::format("{} takes the bands from {} to {} Hz, so the others are left out", model.name,
                                          taken.front(), taken.back())));
}

} // namespace

void requireStationaryForm(const ModelInfo& model) {
    if (!model.stationary)
        throw UsageError(fmt::format("{} has no form for steady sounds; try --model gm", model.name));
}

std::vector<SteadyLoudness> measureSteadySounds(std::span<const SteadySound> sounds, const ModelChoice& model,
                                                Warnings& warnings) {
    requireStationaryForm(*model.info);
    if (sounds.empty()) return {};
    const StationaryForm& form = model.info->stationary;
    std::ranges::copy(model.caveats(), std::back_inserter(warnings));
    std::vector<SteadySound> heard(sounds.begin(), sounds.end());
    for (SteadySound& sound : heard) {
        if (const std::string fault = faultOf(sound); !fault.empty()) throw InputError(aboutSound(sound, fault));
        if (!form.hasTwoEars && !sound.isDiotic())
            throw InputError(aboutSound(
                sound, fmt::format("{} cannot tell left from right, as iso532-2, gm and ch can", model.info->name)));
        takeTonesAsBands(sound, form.bandsHz);
        warnOfBands(sound, *model.info, warnings);
    }

    std::vector<SteadyLoudness> results;
    for (const double sones : form.loudness(heard, model.listening.field))
        results.push_back({sones, sones > 0.0 ? std::optional(form.phonsOf(sones)) : std::nullopt});
    return results;
}

} // namespace poise
