#include "app/plugin/processor.h"

#include "app/plugin/editor.h"
#include "app/plugin/insert_state.h"
#include "engine/job/mix_options.h"

namespace poise {
namespace {

/// VST3 has no name for sixteen plain channels. Third-order ambisonics is the usual stand-in, as it keeps their order.
juce::AudioChannelSet sixteenChannels() {
    const bool vst3 = juce::PluginHostType::getPluginLoadedAs() == juce::AudioProcessor::wrapperType_VST3;
    return vst3 ? juce::AudioChannelSet::ambisonic(3) : juce::AudioChannelSet::discreteChannels(insertChannels);
}

} // namespace

Processor::Processor()
    : AudioProcessor(
          BusesProperties().withInput("Channels", sixteenChannels()).withOutput("Output", sixteenChannels())) {
    remake([] {});
}

bool Processor::isBusesLayoutSupported(const BusesLayout& layout) const {
    const int inputs = layout.getMainInputChannels();
    return inputs >= 2 && std::cmp_less_equal(inputs, insertChannels) &&
           (layout.getMainOutputChannels() == inputs || layout.getMainOutputChannels() == 2);
}

void Processor::remake(const std::function<void()>& change) {
    const std::scoped_lock lock(mutex_);
    const InsertParameters now = parameters.values();
    if (insert_) insert_->noteInto(session_, now);
    change();
    auto next =
        std::make_unique<Insert>(session_, static_cast<std::size_t>(getMainBusNumInputChannels()), sampleRateHz_, now);
    // The host's wrapper holds this lock around every block. It is taken here only for as long as the swap.
    const juce::ScopedLock swapping(getCallbackLock());
    std::swap(insert_, next);
}

void Processor::editSession(const std::function<void()>& change) {
    remake([&] {
        change();
        unreadState_ = trouble_ = {};
    });
    updateHostDisplay(ChangeDetails().withNonParameterStateChanged(true));
}

void Processor::prepareToPlay(double sampleRateHz, int) {
    remake([&] { sampleRateHz_ = std::clamp(juce::roundToInt(sampleRateHz), 1000, 768000); });
}

void Processor::processBlock(juce::AudioBuffer<float>& audio, juce::MidiBuffer&) {
    const std::span channels(audio.getArrayOfWritePointers(), static_cast<std::size_t>(audio.getNumChannels()));
    if (channels.size() < insert_->channels()) return audio.clear();
    InsertParameters now = parameters.values();
    now.inPlace = now.inPlace && getMainBusNumOutputChannels() == getMainBusNumInputChannels();
    insert_->process(channels, static_cast<std::size_t>(audio.getNumSamples()), now);
}

void Processor::getStateInformation(juce::MemoryBlock& saved) {
    const std::scoped_lock lock(mutex_);
    insert_->noteInto(session_, parameters.values());
    const std::string text = unreadState_.empty() ? textOfState({session_, parameters.byId()}) : unreadState_;
    saved.replaceAll(text.data(), text.size());
}

void Processor::setStateInformation(const void* saved, int size) {
    const std::string text(static_cast<const char*>(saved), static_cast<std::size_t>(std::max(size, 0)));
    try {
        const InsertState state = stateInText(text);
        parameters.restore(state.parameters);
        remake([&] {
            session_ = state.session;
            unreadState_ = trouble_ = {};
        });
    } catch (const std::runtime_error& error) {
        // It is handed back as it came, so that saving the project does not lose what a later release wrote.
        const std::scoped_lock lock(mutex_);
        unreadState_ = text;
        trouble_ = error.what();
    }
}

juce::AudioProcessorEditor* Processor::createEditor() {
    return new ui::Editor(*this);
}

std::vector<StripState> Processor::strips() {
    const std::scoped_lock lock(mutex_);
    const InsertParameters now = parameters.values();
    const Readings& readings = insert_->readings(now.mode);
    std::vector<StripState> all;
    for (std::size_t i = 0; i < insert_->channels(); ++i) {
        const InsertParameters::Channel& own = now.channels[i];
        StripState strip{.name = session_.tracks[i].name,
                         .role = session_.tracks[i].role,
                         .input = std::to_string(i + 1),
                         .ownTarget = own.offsetLu != 0.0,
                         .renamable = true,
                         .targetLu = insert_->plannedLu(i) + own.offsetLu,
                         .pan = own.pan};
        showReading(strip, readings.channels[i], own.state, now.mode);
        if (own.state == ChannelState::manual) strip.gainDb = own.gainDb;
        all.push_back(std::move(strip));
    }
    return all;
}

void Processor::touch(HostParameters::Parameter& parameter, double value) {
    if (touched_.insert(&parameter).second) parameter.beginChangeGesture();
    HostParameters::set(parameter, value);
    const std::scoped_lock lock(mutex_);
    unreadState_ = trouble_ = {};
}

void Processor::endGesture() {
    for (HostParameters::Parameter* parameter : std::exchange(touched_, {})) parameter->endChangeGesture();
}

void Processor::setTarget(std::size_t track, std::optional<double> lu) {
    const double plannedLu = *strips().at(track).targetLu - parameters.values().channels[track].offsetLu;
    touch(*parameters.channels[track].target, lu.value_or(plannedLu) - plannedLu);
}

void Processor::setGain(std::size_t track, std::optional<double> db) {
    const bool muted = parameters.values().channels[track].state == ChannelState::muted;
    if (db) touch(*parameters.channels[track].gain, *db);
    if (!muted)
        touch(*parameters.channels[track].state, static_cast<int>(db ? ChannelState::manual : ChannelState::automatic));
}

void Processor::setPan(std::size_t track, double pan) {
    touch(*parameters.channels[track].pan, pan);
}

void Processor::press(std::size_t track, Switch which) {
    const ChannelState state = stateAfter(which, parameters.values().channels[track].state);
    if (state == ChannelState::manual) touch(*parameters.channels[track].gain, strips().at(track).gainDb);
    touch(*parameters.channels[track].state, static_cast<int>(state));
    endGesture();
}

void Processor::setRole(std::size_t track, const Role& role) {
    editSession([&] { session_.tracks[track].role = &role; });
}

void Processor::rename(std::size_t track, const std::string& name) {
    if (name.empty()) return;
    editSession([&] {
        session_.tracks[track].name = name;
        session_.tracks[track].role = roleByName(session_.tracks, track, parameters.values().mode);
    });
}

void Processor::setTemplate(const std::string& name) {
    editSession([&] { applyMixOptions({.mixTemplate = loadTemplate(name)}, RolesAndTemplate::keep, session_); });
}

std::string Processor::templateName() {
    const std::scoped_lock lock(mutex_);
    return session_.mixTemplate.name;
}

std::string Processor::trouble() {
    const std::scoped_lock lock(mutex_);
    return trouble_;
}

} // namespace poise
