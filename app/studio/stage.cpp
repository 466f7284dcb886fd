// The part of `Stage` that makes the show, and starts and stops its audio.

#include "app/studio/stage.h"

#include "app/studio/stage_setup.h"
#include "engine/session/mix_mode.h"
#include "engine/session/socket_list.h"

#include <fmt/format.h>

#include <random>

namespace poise {

Stage::Stage(const Path& stateFolder, Notify onError)
    : onError_(std::move(onError)),
      passingSecretFile_(stateFolder / "secrets" / fmt::format("{:08x}", std::random_device()())) {
    Session first;
    first.mode = MixMode::ride;
    repatch(first, "1-8");
    run(std::make_unique<Show>(std::move(first)));
    savedRevision_ = revision();
}

Stage::~Stage() {
    onError_ = [](const std::string&) {}; // Whoever would show them is going too.
    attempt([this] { running_->closeAudio(); });
    running_.reset();
    std::error_code ignored;
    std::filesystem::remove(passingSecretFile_, ignored);
}

bool Stage::attempt(const std::function<void()>& action) {
    try {
        action();
        return true;
    } catch (const std::runtime_error& error) {
        onError_(error.what());
        return false;
    }
}

void Stage::warn(const std::string& message) {
    constexpr std::size_t mostKept = 100;
    warnings_.push_back(message);
    if (warnings_.size() > mostKept) warnings_.pop_front();
    onError_(message);
}

void Stage::poll(Rig::Time now) {
    pollDeskCall();
    attempt([&] { running_->service(now); });
}

bool Stage::isInDemand() const noexcept {
    return running_->desk() != nullptr || (web() != nullptr && web()->pages() > 0) ||
           (status() != nullptr && status()->recordsTake);
}

void Stage::run(std::unique_ptr<Show> show, std::unique_ptr<DeskLink> desk) {
    const bool served = running_ && web() != nullptr;
    if (running_) {
        running_->closeAudio(); // It leaves the desk while it can still tell of trouble.
        earlierRevisions_ = revision() + 1;
    }
    running_ = std::make_unique<RunningShow>(
        std::move(show), [this](const std::string& message) { warn(message); }, std::move(desk));
    running_->onSave([this] {
        if (file_.empty() || !saveTo) throw UsageError("the show has no file yet; save it once in the app");
        saveTo(file_);
    });
    if (served) attempt([this] { openWeb(); });
}

void Stage::remake(Session session, std::unique_ptr<DeskLink> desk) {
    auto next = std::make_unique<Show>(std::move(session));
    next->setFrozen(show().controls().frozen);
    next->setBypassed(show().controls().bypassed);
    run(std::move(next), std::move(desk));
}

void Stage::open(Session session, const Path& file) {
    if (status()) throw UsageError("a show is running; stop its audio before you open another");
    if (session.mode == MixMode::fixed) session.mode = MixMode::ride;
    auto next = std::make_unique<Show>(std::move(session));
    deskCall_.cancel();
    deviceToStart_.reset();
    adoptedInputs_.clear();
    warnings_.clear();

    // The links to one show must not open another.
    std::error_code ignored;
    std::filesystem::remove(passingSecretFile_, ignored);
    file_ = file;
    secretFile_ = secretFileToUse();

    run(std::move(next));
    savedRevision_ = revision();
}

void Stage::markSaved(const Path& file) {
    file_ = file;
    savedRevision_ = revision();
    keepSecretBesideFile();
}

std::string_view Stage::setUpObstacle() const {
    if (status()) return "stop the audio first";
    return deskCall_.activity() ? "wait for the desk to answer" : "";
}

void Stage::requireSetUpIsFree() const {
    if (!setUpObstacle().empty()) throw UsageError(std::string(setUpObstacle()));
}

void Stage::changeSetUp(const std::function<void(Session&)>& change) {
    attempt([&] {
        requireSetUpIsFree();
        Session next = snapshot();
        change(next);
        remake(std::move(next));
    });
}

void Stage::setInputs(const std::string& list) {
    changeSetUp([&list](Session& next) { repatch(next, list); });
}

void Stage::setOutputs(const std::string& pair) {
    changeSetUp([&pair](Session& next) { next.mainMix.outputs = parseOutputs(pair); });
}

void Stage::setStreamOutputs(const std::string& pair) {
    changeSetUp([&pair](Session& next) { next.streamMix.outputs = pair.empty() ? Sockets() : parseOutputs(pair); });
}

void Stage::setMode(MixMode mode) {
    changeSetUp([mode](Session& next) {
        next.riding.preset = Preset::standard;
        poise::setMode(next, mode, RolesAndTemplate::suitMode);
        for (Track& track : next.tracks)
            track.channel.gainIsSet = track.channel.state != ChannelState::automatic; // The modes start differently.
    });
}

void Stage::rename(std::size_t track, const std::string& name) {
    changeSetUp([&](Session& next) { renameChannel(next, track, name); });
}

std::string Stage::inputs() const {
    std::vector<Sockets> channels;
    for (const Track& track : show().session().tracks) channels.push_back(track.channel.inputs);
    return inputsText(channels);
}

/// A show fixes who shares gain when it is made, and roles may have been changed since.
bool Stage::talkersHaveChanged() const {
    const Session& session = show().session();
    for (std::size_t i = 0; i < session.tracks.size(); ++i)
        if (show().isTalker(i) != isTalker(*session.tracks[i].role, session.mode, session.riding.preset)) return true;
    return false;
}

void Stage::start(const std::string& device) {
    attempt([&] {
        if (status()) return;
        if (talkersHaveChanged()) remake(snapshot());
        if (!desk_ || running_->desk()) return startAudio(device);
        deviceToStart_ = device;
        if (deskState() != DeskState::connecting) callDesk();
    });
}

void Stage::startAudio(const std::string& device) {
    RigRequest request;
    request.device = {.name = device, .inputs = show().inputs(), .outputs = show().outputs()};
    request.takesFolder = takesFolder_;
    if (!playsMainMix()) std::fill_n(request.device.outputs.begin(), show().mix(0).outputs.size(), 0);

    const bool wasSaved = !unsaved();
    set("/poise/soundcheck", std::ranges::none_of(readings().channels, &ChannelReading::locked) ? 1 : 0);
    if (!attempt([&] { running_->startAudio(std::move(request)); })) set("/poise/soundcheck", 0);
    if (wasSaved) savedRevision_ = revision(); // Starting is no edit.
}

void Stage::stop() {
    attempt([this] {
        running_->closeAudio();
        if (running_->desk()) remake(snapshot()); // A link that has left its desk cannot go back.
    });
}

void Stage::setTakesFolder(const Path& folder) {
    takesFolder_ = folder;
    if (status()) running_->setTakesFolder(folder);
}

} // namespace poise
