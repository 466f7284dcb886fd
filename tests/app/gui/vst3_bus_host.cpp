#include "tests/app/gui/vst3_bus_host.h"

#include <dlfcn.h>
#include <pluginterfaces/base/ibstream.h>
#include <pluginterfaces/vst/ivstaudioprocessor.h>

#include <bit>
#include <cstring>
#include <filesystem>
#include <memory>

namespace poise::test {
namespace {

namespace sdk = Steinberg;

class SavedState final : public sdk::IBStream {
public:
    explicit SavedState(std::string bytes) : bytes_(std::move(bytes)) {}

    sdk::tresult queryInterface(const sdk::TUID, void**) override { return sdk::kNoInterface; }
    sdk::uint32 addRef() override { return 1; }
    sdk::uint32 release() override { return 1; }
    sdk::tresult write(void*, sdk::int32, sdk::int32*) override { return sdk::kNotImplemented; }
    sdk::tresult tell(sdk::int64*) override { return sdk::kNotImplemented; }

    sdk::tresult seek(sdk::int64 position, sdk::int32 mode, sdk::int64*) override {
        if (mode != kIBSeekSet) return sdk::kNotImplemented;
        position_ = static_cast<std::size_t>(position);
        return sdk::kResultOk;
    }

    sdk::tresult read(void* to, sdk::int32 wanted, sdk::int32* got) override {
        const std::size_t count = bytes_.copy(static_cast<char*>(to), static_cast<std::size_t>(wanted), position_);
        position_ += count;
        *got = static_cast<sdk::int32>(count);
        return sdk::kResultOk;
    }

private:
    std::string bytes_;
    std::size_t position_ = 0;
};

void requireOk(sdk::tresult result, const std::string& step) {
    if (result != sdk::kResultOk) throw std::runtime_error("the VST3 refused " + step);
}

/// The library stays loaded.
sdk::IPluginFactory* loadVst3Factory() {
    const std::filesystem::directory_iterator machine(POISE_PLUGINS_DIR "/Poise.vst3/Contents");
    void* library = ::dlopen((machine->path() / "Poise.so").c_str(), RTLD_NOW);
    if (!library) throw std::runtime_error(::dlerror());
    reinterpret_cast<bool (*)(void*)>(::dlsym(library, "ModuleEntry"))(library);
    return reinterpret_cast<sdk::IPluginFactory* (*)()>(::dlsym(library, "GetPluginFactory"))();
}

std::vector<float*> linesOf(Audio& audio) {
    std::vector<float*> lines;
    for (Samples& channel : audio.channels) lines.push_back(channel.data());
    return lines;
}

} // namespace

Audio playThroughVst3Buses(const Audio& input, std::uint64_t inputSpeakers, std::uint64_t outputSpeakers,
                           const std::string& state) {
    namespace vst = sdk::Vst;
    static sdk::IPluginFactory* const factory = loadVst3Factory();
    sdk::PClassInfo about;
    requireOk(factory->getClassInfo(0, &about), "to name its class");
    vst::IComponent* component = nullptr;
    requireOk(factory->createInstance(about.cid, vst::IComponent_iid, reinterpret_cast<void**>(&component)), "to load");
    requireOk(component->initialize(nullptr), "to start");
    vst::IAudioProcessor* processor = nullptr;
    requireOk(component->queryInterface(vst::IAudioProcessor_iid, reinterpret_cast<void**>(&processor)), "audio");

    SavedState saved(state);
    requireOk(component->setState(&saved), "its state");
    vst::SpeakerArrangement in = inputSpeakers;
    vst::SpeakerArrangement out = outputSpeakers;
    requireOk(processor->setBusArrangements(&in, 1, &out, 1), "the speakers");
    for (const auto direction : {vst::kInput, vst::kOutput})
        requireOk(component->activateBus(vst::kAudio, direction, 0, 1), "a bus");
    const auto frames = static_cast<sdk::int32>(input.frames());
    vst::ProcessSetup setup{vst::kRealtime, vst::kSample32, frames, static_cast<double>(input.rateHz)};
    requireOk(processor->setupProcessing(setup), "the rate");
    requireOk(component->setActive(1), "to be active");

    Audio source = input;
    Audio output{std::vector(static_cast<std::size_t>(std::popcount(out)), Samples(input.frames()))};
    std::vector<float*> inputLines = linesOf(source);
    std::vector<float*> outputLines = linesOf(output);
    vst::AudioBusBuffers inputBus;
    vst::AudioBusBuffers outputBus;
    inputBus.numChannels = std::popcount(in);
    inputBus.channelBuffers32 = inputLines.data();
    outputBus.numChannels = std::popcount(out);
    outputBus.channelBuffers32 = outputLines.data();
    vst::ProcessData block;
    block.numSamples = frames;
    block.numInputs = block.numOutputs = 1;
    block.inputs = &inputBus;
    block.outputs = &outputBus;
    requireOk(processor->process(block), "a block");

    component->setActive(0);
    component->terminate();
    processor->release();
    component->release();
    return output;
}

} // namespace poise::test
