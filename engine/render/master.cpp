#include "engine/render/master.h"

#include "models/dsp/decibels.h"
#include "models/energy/programme_meter.h"

namespace poise {

Master masterAt(const ProgrammeMeter& meter, double gainDb, MasterLimit setBy) {
    const auto peakDbtp = meter.truePeakDbtp();
    return {gainDb, setBy, meter.integratedLufsAfter(gainDb),
            peakDbtp ? std::optional(*peakDbtp + gainDb) : std::nullopt};
}

Master masterThrough(const Spool& mix, const GainCurve& curve, double gainDb, MasterLimit setBy,
                     const ProgressListener& listener) {
    ProgrammeMeter meter(mix.sampleRateHz(), defaultLayout(2));
    mix.play(curve, {listener, "Metering", mix.frames()}, [&meter](const AudioBlock& block) { meter.process(block); });
    return {gainDb, setBy, meter.integratedLufsAfter(0.0), meter.truePeakDbtp()};
}

Master chooseMaster(const ProgrammeMeter& meter, std::optional<double> wantedLufs, double ceilingDbtp) {
    const auto peakDbtp = meter.truePeakDbtp();
    if (!peakDbtp || !wantedLufs) return masterAt(meter, 0.0, MasterLimit::silence);

    // Rounded down, so that the fader's step never costs the ceiling.
    Master master = masterAt(meter, roundToFaderStep(ceilingDbtp - *peakDbtp - 0.005), MasterLimit::truePeak);
    // Lowering the mix can take its quietest blocks under the absolute gate, so measure again after each move.
    for (int round = 0; round < 3 && master.integratedLufs > *wantedLufs; ++round)
        master = masterAt(meter, roundToFaderStep(master.gainDb + *wantedLufs - *master.integratedLufs),
                          MasterLimit::loudness);
    return master;
}

} // namespace poise
