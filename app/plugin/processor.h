#pragma once

#include "app/plugin/channel_order.h"
#include "app/plugin/insert_state.h"
#include "app/plugin/parameters.h"
#include "app/strips/strips.h"

namespace poise {

/// The plug-in, as a host sees it and as its strips do.
class Processor final : public juce::AudioProcessor, public StripSource {
public:
    Processor();

    // NOLINTBEGIN(readability-const-return-type): JUCE declares them so.
    const juce::String getName() const override { return "Poise"; }
    const juce::String getProgramName(int) override { return "Default"; }
    // NOLINTEND(readability-const-return-type)
    double getTailLengthSeconds() const override { return 0.0; }
    bool acceptsMidi() const override { return false; }
    bool producesMidi() const override { return false; }
    int getNumPrograms() override { return 1; }
    int getCurrentProgram() override { return 0; }
    void setCurrentProgram(int) override {}
    void changeProgramName(int, const juce::String&) override {}
    bool hasEditor() const override { return true; }
    juce::AudioProcessorEditor* createEditor() override;

    bool isBusesLayoutSupported(const BusesLayout& layout) const override;
    void prepareToPlay(double sampleRateHz, int) override;
    void releaseResources() override {}
    void processBlock(juce::AudioBuffer<float>& audio, juce::MidiBuffer&) override;
    void processBlockBypassed(juce::AudioBuffer<float>& audio, juce::MidiBuffer& midi) override;
    void getStateInformation(juce::MemoryBlock& saved) override;
    void setStateInformation(const void* saved, int size) override;

    std::vector<StripState> strips() override;
    void setTarget(std::size_t track, std::optional<double> lu) override;
    void setGain(std::size_t track, std::optional<double> db) override;
    void setPan(std::size_t track, double pan) override;
    void setRole(std::size_t track, const Role& role) override;
    void press(std::size_t track, Switch which) override;
    void rename(std::size_t track, const std::string& name) override;
    void endGesture() override;

    /// Sets a parameter as a hand does, so that a host can record it. `endGesture` lets go.
    void touch(HostParameters::Parameter& parameter, double value);

    /// This also gives the channels that have been renamed the roles that their names stand for.
    void setTemplate(const std::string& name);
    std::string templateName();
    bool hasNewNames();

    /// Why the saved state could not be read, or empty.
    std::string trouble();

    const HostParameters parameters{*this};

private:
    /// Changes the session, and makes the cores anew with what a sound check has taught them.
    void remake(const std::function<void()>& change);

    /// Changes the roles or the template, and keeps all that has been learnt.
    void editSession(const std::function<void()>& change);
    void adoptName(std::size_t track);
    void setState(std::size_t track, ChannelState state);

    std::mutex mutex_; ///< For all below, among the threads that are not the audio thread.
    Session session_ = firstInsertSession();
    NewNames newNames_;
    ChannelNumbering numbering_ = ChannelNumbering::host;
    int sampleRateHz_ = 48000;
    std::unique_ptr<Insert> insert_;
    ChannelOrder inputOrder_, outputOrder_;
    std::string unreadState_, trouble_;

    // The message thread's alone.
    std::set<HostParameters::Parameter*> touched_;
    std::map<std::size_t, double> takenAtDb_; ///< Where each manual fader stood when it was made so.
};

} // namespace poise
