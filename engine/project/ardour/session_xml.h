#pragma once

#include "engine/project/ardour/timeline.h"

namespace poise::ardour {

/// A session's XML, with what is needed to read any part of it. Its flags are "1" or "yes", as `as_bool` takes them.
class SessionXml : public XmlProject {
public:
    /// It refuses the sessions of Ardour 2.
    SessionXml(std::string text, std::filesystem::path path);

    /// It is 3001 or 3002 for Ardour 3 to 5, 6000 for Ardour 6, and from 7000 on for Ardour 7 and 8.
    double formatVersion() const noexcept { return formatVersion_; }
    const Timeline& timeline() const noexcept { return timeline_; }

    /// One of the session's settings. It may be null.
    pugi::xml_node option(const char* name) const;

    Time timeIn(pugi::xml_node element, std::string_view text) const;

private:
    double formatVersion_;
    Timeline timeline_;
};

/// Bounds the work of reading a session. Its parts can refer to each other many times over, so its size does not.
class PointBudget {
public:
    explicit PointBudget(const XmlProject& xml) : xml_(xml) {}

    /// Counts points of curves, or work that is like making them. Throws an `InputError` if there have been too many.
    void spend(std::size_t points);

private:
    static constexpr std::size_t mostPoints = 20'000'000;

    const XmlProject& xml_;
    std::size_t spent_ = 0;
};

/// Whether a list such as "AudioTrack,OrderSet" has this word.
bool hasFlag(pugi::xml_attribute list, std::string_view flag);

/// A child of the owner that holds the value of a fader, a switch or the like. It may be null.
pugi::xml_node controlOf(pugi::xml_node owner, const char* name);

} // namespace poise::ardour
