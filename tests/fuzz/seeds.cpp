#include "app/remote/osc_packet.h"
#include "tests/fuzz/fuzzing.h"
#include "tests/helpers/files.h"

#include <nlohmann/json.hpp>

namespace poise::fuzz {
namespace {

std::string littleEndian(std::size_t number, std::size_t width) {
    std::string bytes;
    for (std::size_t i = 0; i < width; ++i) bytes += static_cast<char>(number >> (8 * i));
    return bytes;
}

std::string bigEndian(std::size_t number) {
    const std::string bytes = littleEndian(number, 4);
    return {bytes.rbegin(), bytes.rend()};
}

std::string chunk(const std::string& name, const std::string& body) {
    return name + littleEndian(body.size(), 4) + body + std::string(body.size() % 2, '\0');
}

std::string box(const std::string& name, const std::string& body) {
    return bigEndian(8 + body.size()) + name + body;
}

std::string audioAs(int format, double seconds = 0.0005) {
    const test::Scratch folder;
    return test::readBytes(test::writeAudio(folder / "a", test::dualMono(test::sine(seconds, -6)), format));
}

/// An APE tag, a Lyrics3 tag and an ID3v1 tag.
std::string trailingTags() {
    return "APETAGEX" + littleEndian(2000, 4) + littleEndian(32, 4) + std::string(16, '\0') +
           "LYRICSBEGIN000011LYRICS200" + "TAG" + std::string(125, ' ');
}

std::string ebmlElement(std::string_view id, const std::string& body) {
    return std::string(id) + bigEndian(0x10000000 + body.size()) + body;
}

} // namespace

std::vector<std::string> chunkedSeeds() {
    const std::string plain = audioAs(SF_FORMAT_WAV | SF_FORMAT_PCM_16);
    std::string bext = "sTRK1=Kick\r\nsTRK2=Vox\r\n";
    bext.resize(338);
    const std::string notes = chunk("bext", bext + littleEndian(48000, 8)) +
                              chunk("LIST", "INFO" + chunk("ICMT", "Poise mix")) +
                              chunk("iXML", "<BWFXML><TRACK_LIST><TRACK><INTERLEAVE_INDEX>2</"
                                            "INTERLEAVE_INDEX><NAME>Bass</NAME></TRACK></TRACK_LIST></BWFXML>");
    std::string labels = std::string(8, '\0') + bigEndian(3);
    for (const std::size_t label : {1U, 33U, 200U}) labels += bigEndian(label) + std::string(16, '\0');
    const std::string aiff = audioAs(SF_FORMAT_AIFF | SF_FORMAT_PCM_16) + "CHAN";
    return {plain + std::string(1100, '\1') + trailingTags(),
            chunk("RIFF", plain.substr(8) + notes),
            audioAs(SF_FORMAT_WAVEX | SF_FORMAT_PCM_24),
            audioAs(SF_FORMAT_RF64 | SF_FORMAT_FLOAT),
            audioAs(SF_FORMAT_W64 | SF_FORMAT_DOUBLE),
            audioAs(SF_FORMAT_CAF | SF_FORMAT_PCM_24),
            aiff + bigEndian(labels.size()) + labels,
            aiff + bigEndian(12) + bigEndian(123U << 16U | 6U) + std::string(8, '\0')};
}

std::vector<std::string> otherAudioSeeds() {
    return {audioAs(SF_FORMAT_AIFF | SF_FORMAT_PCM_16), audioAs(SF_FORMAT_CAF | SF_FORMAT_PCM_24),
            audioAs(SF_FORMAT_W64 | SF_FORMAT_ULAW), audioAs(SF_FORMAT_FLAC | SF_FORMAT_PCM_16) + trailingTags()};
}

std::vector<std::string> oggSeeds() {
    const std::string opus = audioAs(SF_FORMAT_OGG | SF_FORMAT_OPUS, 0.1);
    const std::string vorbis = audioAs(SF_FORMAT_OGG | SF_FORMAT_VORBIS, 0.1);
    return {opus, vorbis, opus + vorbis};
}

std::vector<std::string> mp3Seeds() {
    const std::string mp3 = audioAs(SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III, 0.1);
    return {mp3, mp3 + std::string(100, '\0') + mp3 + trailingTags()};
}

/// Two blocks of 16-bit mono at 8 kHz, the first late and the second after a gap.
std::string matroskaSeed() {
    const auto number = [](std::string_view id, std::size_t value) { return ebmlElement(id, bigEndian(value)); };
    const auto block = [](char milliseconds) {
        return ebmlElement("\xA3", std::string{'\x81', '\0', milliseconds, '\x80'} + std::string(64, '\x10'));
    };
    const std::string format = number("\xB5", 0x45FA0000) + number("\x9F", 1) + number("bd", 16);
    const std::string track = number("\xD7", 1) + number("\x83", 2) + ebmlElement("\x86", "A_PCM/INT/LIT") +
                              ebmlElement("Sn", "Host") + ebmlElement("\xE1", format);
    return ebmlElement("\x1A\x45\xDF\xA3", ebmlElement("B\x82", "matroska")) +
           ebmlElement("\x18\x53\x80\x67",
                       ebmlElement("\x16\x54\xAE\x6B", ebmlElement("\xAE", track)) +
                           ebmlElement("\x1F\x43\xB6\x75", number("\xE7", 0) + block(30) + block(120)));
}

std::string clipsSessionSeed() {
    return R"({"format": "poise-session", "version": 1, "tracks": [{"name": "Pad", "role": "synth", "clips": [
        {"files": ["a.wav"], "speaker": "Ls"}, {"files": ["b.mp4"], "file_stream": 2, "file_channels": [1], "start_s": 8,
        "offset_s": 1, "length_s": 2, "speed": 1.5, "envelope": "0:0, 1:1", "pan_matrix": [1, 0, "0:1, 2:0", 1]}], "envelope": 0.5,
        "in_project": {"strip": 1, "gain_db": -3, "pan": 0.5, "folders": ["Keys"], "unheard": ["stretching"]}}],
        "project": {"file": "a.rpp", "checksum": "0", "left_alone": [{"name": "A", "reason": "muted", "unheard": []}]}})";
}

std::string stemFileSeed() {
    const std::string clock = std::string(12, '\0') + bigEndian(1000) + bigEndian(1000);
    const std::string layout = box("chan", bigEndian(0) + bigEndian(123U << 16U | 6U) + std::string(8, '\0'));
    const std::string track = box(
        "trak",
        box("edts", box("elst", bigEndian(0) + bigEndian(1) + bigEndian(900) + bigEndian(64) + bigEndian(1U << 16U))) +
            box("udta", box("name", "Host")) +
            box("mdia", box("mdhd", clock) + box("hdlr", std::string(8, '\0') + "soun") +
                            box("minf", box("stbl", box("stsd", layout)))));
    return box("ftyp", "M4A 0000") +
           box("moov", box("mvhd", clock) + track + track + track +
                           box("udta", box("stem", R"({"stems": [{"name": "Drums"}, {"name": "Vox"}]})")));
}

std::vector<std::string> oscSeeds() {
    std::vector<std::string> packets;
    std::string bundle = std::string("#bundle") + std::string(9, '\0');
    for (const OscMessage& message : std::vector<OscMessage>{{"/poise/ch/1/fader", {-3.0F}},
                                                             {"/poise/ch/2/role", {std::string("kick")}},
                                                             {"/poise/template", {std::string("band")}},
                                                             {"/poise/monitor/1/ch/1/target", {2}},
                                                             {"/poise/soundcheck"}}) {
        const auto packet = packOsc(message);
        packets.emplace_back(packet.begin(), packet.end());
        bundle += bigEndian(packet.size()) + packets.back();
    }
    packets.push_back(bundle);
    return packets;
}

std::string weightShapesSeed() {
    return R"({"__metadata__": {"blocks": "1", "stride": "4", "sample_rate": "44100", "input": "waveform"},
        "encoder.filterbank._filters": [2, 1, 8], "decoder.filterbank._filters": [2, 1, 8],
        "masker.bottleneck.0.gamma": [4], "masker.bottleneck.0.beta": [4],
        "masker.bottleneck.1.weight": [2, 4, 1], "masker.bottleneck.1.bias": [2],
        "masker.TCN.0.shared_block.0.weight": [3, 2, 1], "masker.TCN.0.shared_block.0.bias": [3],
        "masker.TCN.0.shared_block.1.weight": [1],
        "masker.TCN.0.shared_block.2.gamma": [3], "masker.TCN.0.shared_block.2.beta": [3],
        "masker.TCN.0.shared_block.3.weight": [3, 1, 3], "masker.TCN.0.shared_block.3.bias": [3],
        "masker.TCN.0.shared_block.4.weight": [1],
        "masker.TCN.0.shared_block.5.gamma": [3], "masker.TCN.0.shared_block.5.beta": [3],
        "masker.TCN.0.res_conv.weight": [2, 3, 1], "masker.TCN.0.res_conv.bias": [2],
        "masker.TCN.0.skip_conv.weight": [2, 3, 1], "masker.TCN.0.skip_conv.bias": [2],
        "masker.mask_net.0.weight": [1], "masker.mask_net.1.weight": [2, 2, 1], "masker.mask_net.1.bias": [2]})";
}

std::string weightsOfShapes(const std::string& json) try {
    auto header = nlohmann::json::parse(json);
    if (!header.is_object()) return {};
    std::size_t bytes = 0;
    for (const auto& entry : header.items()) {
        if (entry.key() == "__metadata__") continue;
        std::size_t size = sizeof(float);
        for (const auto& length : entry.value())
            size = size * (length.is_number_unsigned() ? length.get<std::size_t>() : 1) % 65536;
        entry.value() = {{"dtype", "F32"}, {"shape", entry.value()}, {"data_offsets", {bytes, bytes + size}}};
        bytes += size;
    }
    const std::string text = header.dump();
    return littleEndian(text.size(), 8) + text + std::string(bytes, '\x3E'); // Each value is 0.186.
} catch (const nlohmann::json::exception&) {
    return {};
}

} // namespace poise::fuzz
