#include "engine/project/ardour/panners.h"

#include "engine/project/ardour/mixer_laws.h"
#include "engine/project/ardour/routing.h"

namespace poise::ardour {
namespace {

/// The switches are written as digits, with that of the first channel last.
StereoGains polarityOf(pugi::xml_node route) {
    const std::string_view digits =
        controlOf(route, "phase").attribute("phase-invert").as_string(route.attribute("phase-invert").value());
    const auto signOf = [digits](std::size_t channel) {
        return channel < digits.size() && digits[digits.size() - 1 - channel] == '1' ? -1.0 : 1.0;
    };
    return fixedPan(sideGains(signOf(0), signOf(portsOf(route, "Input").size() > 1 ? 1 : 0)));
}

/// Ardour 6 made the balance the usual panner for stereo.
bool usesWidthPanner(const SessionXml& session, pugi::xml_node shell) {
    const std::string_view chosen = shell.attribute("user-panner").value();
    return chosen == widthPannerUri || (chosen != balancePannerUri && session.formatVersion() < 6000);
}

class PannerReader {
public:
    PannerReader(const SessionXml& session, pugi::xml_node route, PointBudget& budget)
        : session_(session), pannable_(route.child("Pannable")), budget_(budget) {}

    StereoGains bySides(std::array<double, 2> (*law)(double azimuth)) {
        return movingPan(azimuth(), [law](double at) { return sideGains(law(at)[0], law(at)[1]); });
    }

    StereoGains byWidth() {
        const GainCurve azimuths = azimuth();
        const GainCurve widths = curveOfControl("pan-width", {{-1.0, 1.0}, 0.0});
        if (!isPlayed(automationOf(pannable_, "pan-azimuth"))) {
            // Without automation, the image is narrowed until it fits.
            const double at = azimuths.front().gain;
            const double room = 2.0 * std::min(at, 1.0 - at);
            return fixedPan(widthPanGains(at, std::clamp(widths.front().gain, -room, room)));
        }
        // Two controls move, so the law is given the time.
        GainCurve times = multiplied(azimuths, widths);
        for (GainPoint& point : times) point.gain = point.seconds;
        return movingPan(times, [&](double at) { return widthPanGains(gainAt(azimuths, at), gainAt(widths, at)); });
    }

private:
    GainCurve azimuth() { return curveOfControl("pan-azimuth", {{0.0, 1.0}, 0.5}); }

    GainCurve curveOfControl(const char* name, ControlRange range) {
        const Control control{controlOf(pannable_, name), automationOf(pannable_, name), range};
        GainCurve curve = curveOf(control.played(session_), session_.timeline(), budget_);
        budget_.spend(64 * curve.size()); // Each line becomes four curves, which follow the pan law.
        return curve;
    }

    const SessionXml& session_;
    pugi::xml_node pannable_;
    PointBudget& budget_;
};

} // namespace

void readPan(const SessionXml& session, pugi::xml_node route, const Processors& processors, PointBudget& budget,
             ProjectStrip& strip) {
    const std::size_t inputs = processors.channelsAtPanner;
    const std::size_t outputs = portsOf(route, "Output").size();
    const pugi::xml_node shell = processors.panner;
    PannerReader reader(session, route, budget);
    if (inputs > 2) strip.unheard.push_back({Unheard::Kind::other, "channels beyond the first two"});

    // Without a panner, each channel goes to its own output, and the last one to the rest.
    if (inputs == 0 || outputs < 2 || shell.attribute("bypassed").as_bool())
        strip.pan = unpanned();
    else if (inputs > 2 || outputs > 2 || shell.attribute("user-panner").value() == std::string_view(surroundPannerUri))
        strip.unheard.push_back({Unheard::Kind::other, "the surround panner"});
    else if (inputs == 1)
        strip.pan = reader.bySides(monoPanGains);
    else
        strip.pan = usesWidthPanner(session, shell) ? reader.byWidth() : reader.bySides(balanceGains);
    if (processors.passesPolarity) strip.pan = chained(polarityOf(route), strip.pan);
}

} // namespace poise::ardour
