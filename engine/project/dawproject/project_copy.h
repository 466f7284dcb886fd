#pragma once

#include "engine/project/dawproject/parameters.h"
#include "engine/project/dawproject/routing.h"
#include "engine/project/project.h"

namespace poise::dawproject {

/// Makes the project.xml of a copy. What it adds is valid by the format's schema.
class ProjectCopy {
public:
    /// All must outlive it.
    ProjectCopy(const Source& source, const TempoMap& tempo, const Routing& routing);

    /// At most once for each channel. `volume` is the channel's gain in the original.
    void changeFader(const FaderChange& change, const GainCurve& volume, Warnings& warnings);

    /// Mends the relative paths of external files, for a copy at this path.
    void moveTo(const std::filesystem::path& target);

    std::string text() &&;

private:
    struct Ids {
        std::string track, volume;
    };

    Ids addVolume(const Channel& channel, double gain, double greatestGain, bool isAutomated);
    void scaleValue(pugi::xml_node element, double factor, const GainUnit& from, const GainUnit& to);
    /// Returns the greatest gain of the range as the copy has it.
    double widenRange(pugi::xml_node volume, double lowestGain, double highestGain);

    void addAutomation(const Channel& channel, const Ids& ids, const GainCurve& curve);
    /// A <Points> with the attributes of `old`, which may be null, in a place whose times are in `unit`.
    std::string automationXml(pugi::xml_node old, std::string_view target, const GainCurve& curve, TimeUnit unit);

    /// The element's id, which it is given if it has none.
    std::string idOf(pugi::xml_node element);
    std::string newId();
    void append(pugi::xml_node parent, std::string_view lines);

    const Source& source_;
    const TempoMap& tempo_;
    const Routing& routing_;
    XmlEdits edits_;
    pugi::xml_node songLanes_; ///< The arrangement's outermost <Lanes>, or null.
    std::map<pugi::xml_node, std::string>
        appended_; ///< New lines by their parent. Null stands for missing `songLanes_`.
    int idCount_ = 0;
};

} // namespace poise::dawproject
