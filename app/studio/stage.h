#pragma once

#include "app/device/rig.h"
#include "app/strips/strips.h"

namespace poise {

/// A show as the window runs it. What cannot be done is reported, and changes nothing.
class Stage final : public StripSource {
public:
    explicit Stage(Notify onError);

    Show& show() noexcept { return *show_; }

    /// Null while no audio runs.
    const RigStatus* status() const noexcept { return rig_ ? &rig_->status() : nullptr; }

    // These are for while no audio runs. A channel keeps its name and its sound check as long as it keeps its input.
    void open(Session session);
    void setInputs(const std::string& list);
    void setOutputs(const std::string& pair);
    void setMode(MixMode mode);
    std::string inputs() const;

    /// It starts with a sound check, unless there has been one. An empty name is the default device.
    void start(const std::string& device);
    void stop();

    void setSoundCheck(bool on);
    void holdMix();

    /// Call it many times a second.
    void poll(Rig::Time now);

    std::vector<StripState> strips() override;
    void setTarget(std::size_t track, std::optional<double> lu) override;
    void setGain(std::size_t track, std::optional<double> db) override;
    void setPan(std::size_t track, double pan) override;
    void setRole(std::size_t track, const Role& role) override;
    void press(std::size_t track, Switch which) override;
    void rename(std::size_t track, const std::string& name) override;

    std::filesystem::path file; ///< Empty until it is saved.
    std::size_t revision = 0, savedRevision = 0;

private:
    void remake(const std::function<void(Session&)>& change);

    Notify onError_;
    std::unique_ptr<Show> show_;
    std::optional<Rig> rig_;
};

} // namespace poise
