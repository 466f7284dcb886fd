#include "app/plugin/processor.h"

#include "app/plugin/editor.h"
#include "engine/session/mix_mode.h"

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
    const bool reordered = wrapperType == wrapperType_VST3 && numbering_ == ChannelNumbering::host;
    ChannelOrder inputOrder = reordered ? ChannelOrder(getChannelLayoutOfBus(true, 0)) : ChannelOrder();
    ChannelOrder outputOrder = reordered ? ChannelOrder(getChannelLayoutOfBus(false, 0)) : ChannelOrder();
    // The host's wrapper holds this lock around every block. It is taken here only for as long as the swap.
    const juce::ScopedLock swapping(getCallbackLock());
    std::swap(insert_, next);
    std::swap(inputOrder_, inputOrder);
    std::swap(outputOrder_, outputOrder);
}

void Processor::editSession(const std::function<void()>& change) {
    {
        const std::scoped_lock lock(mutex_);
        change();
        unreadState_ = trouble_ = {};
        Insert::Revision revision = insert_->revise(session_, parameters.values());
        const juce::ScopedLock swapping(getCallbackLock());
        insert_->adopt(revision);
    }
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
    inputOrder_.toHostOrder(audio);
    insert_->process(channels, static_cast<std::size_t>(audio.getNumSamples()), now);
    outputOrder_.toJuceOrder(audio);
}

void Processor::processBlockBypassed(juce::AudioBuffer<float>& audio, juce::MidiBuffer& midi) {
    if (std::cmp_less(audio.getNumChannels(), insert_->channels())) return audio.clear();
    inputOrder_.toHostOrder(audio);
    AudioProcessor::processBlockBypassed(audio, midi);
    outputOrder_.toJuceOrder(audio);
}

void Processor::getStateInformation(juce::MemoryBlock& saved) {
    const std::scoped_lock lock(mutex_);
    insert_->noteInto(session_, parameters.values());
    const std::string text =
        unreadState_.empty() ? textOfState({session_, newNames_, numbering_, parameters.byId()}) : unreadState_;
    saved.replaceAll(text.data(), text.size());
}

void Processor::setStateInformation(const void* saved, int size) {
    const std::string text(static_cast<const char*>(saved), static_cast<std::size_t>(std::max(size, 0)));
    try {
        const InsertState state = stateInText(text);
        parameters.restore(state.parameters);
        remake([&] {
            session_ = state.session;
            newNames_ = state.newNames;
            numbering_ = state.numbering;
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
    const bool inJucesOrder = wrapperType == wrapperType_VST3 && numbering_ == ChannelNumbering::juce;
    const ChannelOrder order = inJucesOrder ? ChannelOrder(getChannelLayoutOfBus(true, 0)) : ChannelOrder();
    std::vector<StripState> all;
    for (std::size_t i = 0; i < insert_->channels(); ++i) {
        const InsertParameters::Channel& own = now.channels[i];
        StripState strip{.name = newNames_.contains(i) ? newNames_.at(i) : session_.tracks[i].name,
                         .role = session_.tracks[i].role,
                         .input = std::to_string(order.hostChannelOf(i) + 1),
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
    if (!muted) setState(track, db ? ChannelState::manual : ChannelState::automatic);
}

/// A fader that has been moved by hand keeps that correction when it is handed back.
void Processor::setState(std::size_t track, ChannelState state) {
    const InsertParameters now = parameters.values();
    const InsertParameters::Channel& own = now.channels[track];
    if (own.state == ChannelState::manual && state == ChannelState::automatic) {
        const auto taken = takenAtDb_.extract(track);
        std::unique_lock lock(mutex_);
        const auto targetLu = insert_->targetLuFor(track, own.gainDb, now);
        lock.unlock();
        if (targetLu && (!taken || taken.mapped() != own.gainDb)) setTarget(track, targetLu);
    }
    touch(*parameters.channels[track].state, static_cast<int>(state));
}

void Processor::setPan(std::size_t track, double pan) {
    touch(*parameters.channels[track].pan, pan);
}

void Processor::press(std::size_t track, Switch which) {
    const ChannelState state = stateAfter(which, parameters.values().channels[track].state);
    if (state == ChannelState::manual) {
        touch(*parameters.channels[track].gain, strips().at(track).gainDb);
        takenAtDb_[track] = parameters.values().channels[track].gainDb;
    }
    setState(track, state);
    endGesture();
}

void Processor::adoptName(std::size_t track) {
    if (const auto name = newNames_.extract(track)) session_.tracks[track].name = name.mapped();
}

void Processor::setRole(std::size_t track, const Role& role) {
    editSession([&] {
        adoptName(track);
        session_.tracks[track].role = &role;
    });
}

void Processor::rename(std::size_t track, const std::string& name) {
    if (name.empty()) return;
    {
        const std::scoped_lock lock(mutex_);
        newNames_[track] = name;
        if (name == session_.tracks[track].name) newNames_.erase(track);
        unreadState_ = trouble_ = {};
    }
    updateHostDisplay(ChangeDetails().withNonParameterStateChanged(true));
}

void Processor::setTemplate(const std::string& name) {
    editSession([&] {
        session_.mixTemplate = loadTemplate(name);
        const NewNames renamed = newNames_;
        for (const auto& entry : renamed) adoptName(entry.first); // All first, as one name may explain another.
        for (const auto& entry : renamed) {
            const Role* role = roleByName(session_.tracks, entry.first, parameters.values().mode);
            // A name that says nothing, such as a singer's own, leaves the role as it is.
            if (role != findRole("other")) session_.tracks[entry.first].role = role;
        }
    });
}

bool Processor::hasNewNames() {
    const std::scoped_lock lock(mutex_);
    return !newNames_.empty();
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
