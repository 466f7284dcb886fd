#include "app/control/running_show.h"

#include "app/control/show_parameters.h"
#include "engine/support/errors.h"

namespace poise {

std::filesystem::path secretFileOf(const std::filesystem::path& session) {
    return std::filesystem::path(session) += ".secret";
}

RunningShow::RunningShow(std::unique_ptr<Show> show, Notify notify, std::unique_ptr<DeskLink> desk)
    : notify_(std::move(notify)), show_(std::move(show)), parameters_(parametersOf(*show_)), desk_(std::move(desk)) {
    parameters_.add("/poise/save", {.set = [this](const ParameterValue&) {
                        if (!save_) throw UsageError("there is nowhere to save");
                        save_();
                    }});
    addRigParameters();
}

void RunningShow::addRigParameters() {
    const auto now = [this]() -> const RigStatus& {
        static const RigStatus stopped{.device = {}, .connected = false};
        return rig_ ? rig_->status() : stopped;
    };
    parameters_.add("/poise/load", Parameter::level([now] { return 100.0 * now().load; }));
    parameters_.add("/poise/dropouts", {[now] { return static_cast<int>(now().dropouts); }});
    parameters_.add("/poise/connected", Parameter::toggle([now] { return now().connected; }));
    parameters_.add("/poise/record", Parameter::toggle([now] { return now().recordsTake; },
                                                       [this](bool on) {
                                                           if (!rig_) throw UsageError("no audio is running");
                                                           rig_->setRecording(on);
                                                           wantsTake_ = on;
                                                       }));
    parameters_.add("/poise/record/take", Parameter::text([now] { return now().take.filename().string(); }));
    parameters_.add("/poise/record/seconds", {[now] { return static_cast<int>(now().takeSeconds); }});
}

void RunningShow::startAudio(RigRequest request) {
    if (request.device.inputs.empty()) request.device.inputs = show_->inputs();
    if (request.device.outputs.empty()) request.device.outputs = show_->outputs();
    rig_.reset();
    wantsTake_ = request.recordsTake;
    rig_ = std::make_unique<Rig>(*show_, std::move(request), [this](const std::string& message) { warn(message); });
}

void RunningShow::stopAudio() {
    if (desk_) desk_->leave();
    if (rig_) rig_->stop();
}

void RunningShow::closeAudio() {
    stopAudio();
    rig_.reset();
}

void RunningShow::serveOsc(const Endpoint& where) {
    osc_ = std::make_unique<OscServer>(where, parameters_);
}

void RunningShow::serveWeb(const WebRequest& request) {
    web_.reset();
    web_ = std::make_unique<WebRemote>(request, parameters_);
    for (const std::string& message : latestWarnings_) web_->tell(message);
}

void RunningShow::warn(const std::string& message) {
    tellPages(message);
    notify_(message);
}

void RunningShow::tellPages(const std::string& message) {
    constexpr std::size_t mostKept = 20;
    if (latestWarnings_.size() == mostKept) latestWarnings_.pop_front();
    latestWarnings_.push_back(message);
    if (web_) web_->tell(message);
}

void RunningShow::service(Time now) {
    if (rig_) rig_->service(now);
    if (osc_) osc_->service(now);
    if (desk_) desk_->service(*show_, now);
    for (const std::string& message : show_->takeNews()) warn(message);
    if (!web_) return;
    web_->service(now);
    for (const std::string& message : web_->takeNews()) warn(message);
}

} // namespace poise
