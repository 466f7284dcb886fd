#include "tests/app/gui/lv2_host.h"

#include <lilv/lilv.h>
#include <lv2/atom/forge.h>
#include <lv2/buf-size/buf-size.h>
#include <lv2/options/options.h>
#include <lv2/patch/patch.h>

#include <array>
#include <memory>
#include <stdexcept>

namespace poise::test {
namespace {

constexpr const char* pluginUri = "urn:poise:mixer";

struct UriMap {
    std::map<std::string, LV2_URID> known;
    LV2_URID_Map feature{this, [](void* self, const char* uri) { return (*static_cast<UriMap*>(self))(uri); }};

    LV2_URID operator()(const std::string& uri) { return known.try_emplace(uri, known.size() + 1).first->second; }
};

using AtomPort = std::array<std::uint64_t, 4096>;

void writeSettings(AtomPort& port, UriMap& uris, const std::map<std::string, float>& parameters) {
    LV2_Atom_Forge forge;
    lv2_atom_forge_init(&forge, &uris.feature);
    lv2_atom_forge_set_buffer(&forge, reinterpret_cast<std::uint8_t*>(port.data()), sizeof port);
    LV2_Atom_Forge_Frame sequence;
    lv2_atom_forge_sequence_head(&forge, &sequence, 0);
    for (const auto& [id, value] : parameters) {
        LV2_Atom_Forge_Frame message;
        lv2_atom_forge_frame_time(&forge, 0);
        lv2_atom_forge_object(&forge, &message, 0, uris(LV2_PATCH__Set));
        lv2_atom_forge_key(&forge, uris(LV2_PATCH__property));
        lv2_atom_forge_urid(&forge, uris(pluginUri + (":" + id)));
        lv2_atom_forge_key(&forge, uris(LV2_PATCH__value));
        lv2_atom_forge_float(&forge, value);
        lv2_atom_forge_pop(&forge, &message);
    }
    lv2_atom_forge_pop(&forge, &sequence);
}

} // namespace

Audio playThroughLv2(const Audio& input, const std::map<std::string, float>& parameters, std::size_t blockFrames,
                     float& latency) {
    const std::unique_ptr<LilvWorld, decltype(&lilv_world_free)> world(lilv_world_new(), lilv_world_free);
    using Node = std::unique_ptr<LilvNode, decltype(&lilv_node_free)>;
    const Node bundle(lilv_new_file_uri(world.get(), nullptr, POISE_PLUGINS_DIR "/Poise.lv2/"), lilv_node_free);
    lilv_world_load_bundle(world.get(), bundle.get());
    const LilvPlugin* plugin = lilv_plugins_get_by_uri(
        lilv_world_get_all_plugins(world.get()), Node(lilv_new_uri(world.get(), pluginUri), lilv_node_free).get());
    if (plugin == nullptr || !lilv_plugin_verify(plugin)) throw std::runtime_error("lilv finds no valid plug-in");

    UriMap uris;
    const auto longest = static_cast<std::int32_t>(blockFrames);
    std::array<LV2_Options_Option, 2> options{
        {{LV2_OPTIONS_INSTANCE, 0, uris(LV2_BUF_SIZE__maxBlockLength), sizeof longest, uris(LV2_ATOM__Int), &longest},
         {}}};
    const std::array<LV2_Feature, 3> offered{{{LV2_URID__map, &uris.feature},
                                              {LV2_OPTIONS__options, options.data()},
                                              {LV2_BUF_SIZE__boundedBlockLength, nullptr}}};
    const std::array<const LV2_Feature*, 4> features{offered.data(), &offered[1], &offered[2], nullptr};
    const std::unique_ptr<LilvInstance, decltype(&lilv_instance_free)> instance(
        lilv_plugin_instantiate(plugin, input.rateHz, features.data()), lilv_instance_free);
    if (!instance) throw std::runtime_error("the plug-in would not start");

    const auto connect = [&](const std::string& symbol, const void* data) {
        const LilvPort* port = lilv_plugin_get_port_by_symbol(
            plugin, Node(lilv_new_string(world.get(), symbol.c_str()), lilv_node_free).get());
        if (!port) throw std::runtime_error("there is no port " + symbol);
        lilv_instance_connect_port(instance.get(), lilv_port_get_index(plugin, port), const_cast<void*>(data));
    };
    AtomPort events{};
    AtomPort answers{};
    const float enabled = 1.0F;
    const float freeWheeling = 0.0F;
    connect("in", events.data());
    connect("out", answers.data());
    connect("latency", &latency);
    connect("enabled", &enabled);
    connect("freeWheeling", &freeWheeling);

    Audio output = input;
    lilv_instance_activate(instance.get());
    for (std::size_t at = 0; at < input.frames(); at += blockFrames) {
        for (std::size_t i = 0; i < input.channels.size(); ++i) {
            connect("audio_in_" + std::to_string(i + 1), &input.channels[i][at]);
            connect("audio_out_" + std::to_string(i + 1), &output.channels[i][at]);
        }
        writeSettings(events, uris, at == 0 ? parameters : std::map<std::string, float>());
        *reinterpret_cast<LV2_Atom*>(answers.data()) = {sizeof answers - sizeof(LV2_Atom), uris(LV2_ATOM__Chunk)};
        lilv_instance_run(instance.get(), static_cast<std::uint32_t>(std::min(blockFrames, input.frames() - at)));
    }
    lilv_instance_deactivate(instance.get());
    return output;
}

} // namespace poise::test
