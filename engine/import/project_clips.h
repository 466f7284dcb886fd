#pragma once

#include "engine/import/project_media.h"

namespace poise {

/// What a strip's clips add up to.
struct StripAudio {
    std::vector<Clip> clips;
    bool isStereo = false;
    std::vector<Unheard> unheard;
};

/// Makes the clips of a project into those of a session. Each pass of a loop becomes a clip of its own.
class ClipMaker {
public:
    /// The path and the media must outlive it. The rate is as in `Project`.
    ClipMaker(const std::filesystem::path& projectFile, double onlyRateHz, ProjectMedia& media)
        : projectFile_(projectFile), onlyRateHz_(onlyRateHz), media_(media) {}

    /// Throws an `InputError` if the project passes a limit.
    StripAudio audioOf(const ProjectStrip& strip);

private:
    std::vector<Clip> passesOf(const ProjectClip& clip, const ProjectMedia::Found& media);

    const std::filesystem::path& projectFile_;
    double onlyRateHz_;
    ProjectMedia& media_;
    std::size_t passes_ = 0;
};

/// The part of a DAW's gain and pan that lies between two times, less whatever changes nothing.
Envelope envelopeOf(const GainCurve& gain, const std::optional<StereoGains>& pan, double fromSeconds, double toSeconds);

} // namespace poise
