#include "engine/project/ardour/levels.h"

#include "engine/project/ardour/gain_smoothing.h"
#include "engine/project/ardour/mixer_laws.h"

namespace poise::ardour {
namespace {

constexpr ControlRange switchRange{{0.0, 1.0}, 0.0};
constexpr ControlRange masterVolumeRange{{0.01, 100.0}, 1.0};

auto mastersOf(pugi::xml_node control) {
    return control.child("masters").children("master");
}

/// A mute may be set to silence only the sends.
bool mutesMainOutput(pugi::xml_node route) {
    const pugi::xml_attribute points = route.child("MuteMaster").attribute("mute-point");
    return points.empty() || hasFlag(points, "Main");
}

} // namespace

Levels::Levels(const SessionXml& session, PointBudget& budget) : session_(session), budget_(budget) {
    for (const pugi::xml_node vca : session.root().child("VCAManager").children("VCA"))
        for (const pugi::xml_node control : vca.children("Controllable"))
            vcas_.try_emplace(control.attribute("id").value(), vca);
}

GainCurve Levels::curveOfControl(const Control& control) {
    return curveOf(control.played(session_), session_.timeline(), budget_);
}

pugi::xml_node Levels::vcaOf(pugi::xml_node record, std::size_t depth) {
    constexpr std::size_t mostDepth = 16;
    if (depth >= mostDepth) session_.fail(record, "its VCAs control each other in a circle, or are nested too deep");
    budget_.spend(100);
    const auto found = vcas_.find(record.attribute("id").value());
    return found == vcas_.end() ? pugi::xml_node() : found->second;
}

GainCurve Levels::gainOf(const Control& control, std::size_t depth, ProjectStrip& strip) {
    GainCurve gain = curveOfControl(control);
    // Early releases of Ardour 5 wrote the masters in another form.
    if (!control.value.attribute("masters").empty()) strip.unheard.push_back({Unheard::Kind::other, "a VCA"});
    for (const pugi::xml_node record : mastersOf(control.value)) {
        const pugi::xml_node vca = vcaOf(record, depth);
        if (vca.empty()) continue;
        const std::string name = vca.attribute("name").value();
        budget_.spend(name.size());
        strip.folders.insert(strip.folders.begin(), name);
        // A VCA acts by how far it has moved since it was assigned.
        const double assignedAt = session_.number(record, "val-master", 1.0);
        const GainCurve master =
            gainOf({controlOf(vca, "gaincontrol"), automationOf(vca, "gain"), gainRange}, depth + 1, strip);
        gain = exactProduct(gain, scaled(master, assignedAt > 1e-9 ? 1.0 / assignedAt : 0.0));
        budget_.spend(gain.size());
        if (highestGainOf(gain) > 1e9) session_.fail(record, "its VCAs raise a fader by more than 180 dB");
    }
    return gain;
}

GainCurve Levels::muteGainOf(pugi::xml_node owner, std::size_t depth) {
    const Control mute{controlOf(owner, "mute"), automationOf(owner, "mute"), switchRange};
    GainCurve gain = curveOfControl(mute);
    for (GainPoint& point : gain) point.gain = point.gain < 0.5 ? 1.0 : 0.0;
    if (!isPlayed(mute.automation) && owner.child("MuteMaster").attribute("muted").as_bool()) gain = {{0.0, 0.0}};
    for (const pugi::xml_node record : mastersOf(mute.value)) {
        gain = multiplied(gain, muteGainOf(vcaOf(record, depth), depth + 1));
        budget_.spend(gain.size());
    }
    return gain;
}

void Levels::read(pugi::xml_node route, const Processors& processors, ProjectStrip& strip) {
    const GainCurve trim = curveOfControl(processors.trimControl());
    const GainCurve mute = mutesMainOutput(route) ? muteGainOf(route, 0) : unityGain();
    strip.muted = highestGainOf(mute) == 0.0 || !route.attribute("active").as_bool(true);

    GainCurve gain = curveOfControl({controlOf(route, "mastervolume"), {}, masterVolumeRange});
    for (const GainCurve& stage :
         {trim, gainOf(processors.faderControl(), 0, strip), strip.muted ? unityGain() : mute}) {
        budget_.spend(8 * stage.size()); // Smoothing adds points after each corner.
        gain = exactProduct(gain, afterSmoothing(stage));
    }
    strip.fader = highestGainOf(gain);
    if (strip.fader > 1e-12) strip.envelope = scaled(std::move(gain), 1.0 / strip.fader);

    const double highest = std::max(highestGainOf(curveOfControl(processors.faderControl())), 1e-12);
    strip.headroom = mostFaderGain / highest * (processors.trimIsFree ? mostTrimGain / trim.front().gain : 1.0);

    const pugi::xml_node solo = controlOf(route, "solo");
    strip.soloed = solo.attribute("self-solo").as_bool(route.attribute("self-solo").as_bool());
    for (const pugi::xml_node record : mastersOf(solo))
        if (controlOf(vcaOf(record, 0), "solo").attribute("self-solo").as_bool()) strip.soloed = true;
}

} // namespace poise::ardour
