#include "engine/io/formats/recorder_notes.h"

#include "engine/io/formats/bytes.h"
#include "engine/io/formats/chunks.h"
#include "engine/support/text.h"

#include <pugixml.hpp>

#include <algorithm>
#include <sstream>
#include <utility>

namespace poise {
namespace {

void readTrackList(const pugi::xml_node& root, std::vector<std::string>& names) {
    std::size_t place = 0;
    for (const pugi::xml_node& track : root.child("TRACK_LIST").children("TRACK")) {
        const std::size_t number = track.child("INTERLEAVE_INDEX").text().as_ullong(++place);
        if (number >= 1 && number <= names.size()) names[number - 1] = trimmed(track.child_value("NAME"));
    }
}

/// Lines such as "sTRK3=Boom", where the letter is the maker's. The numbers are the recorder's tracks, of which only
/// the armed ones are in the file.
void readDescription(std::string_view description, std::vector<std::string>& names) {
    std::vector<std::pair<std::size_t, std::string>> listed;
    std::istringstream lines{textBeforeZero(description)};
    for (std::string line; std::getline(lines, line);) {
        const std::size_t key = line.find("TRK");
        const std::size_t equals = line.find('=');
        if (key > 1 || equals == std::string::npos || equals < key + 3) continue;
        const double number = parseNumber(line.substr(key + 3, equals - key - 3)).value_or(0.0);
        listed.emplace_back(static_cast<std::size_t>(std::clamp(number, 0.0, 1e3)), trimmed(line.substr(equals + 1)));
    }
    for (std::size_t i = 0; i < listed.size(); ++i) {
        const std::size_t number = listed.size() == names.size() ? i + 1 : listed[i].first;
        if (number >= 1 && number <= names.size() && names[number - 1].empty()) names[number - 1] = listed[i].second;
    }
}

std::optional<std::size_t> stampSamples(std::string_view bext, const pugi::xml_node& speed) {
    constexpr std::size_t timeReferenceAt = 338; // EBU Tech 3285.
    if (bext.size() >= timeReferenceAt + 8) return littleEndianAt(bext, timeReferenceAt, 8);
    const pugi::xml_node low = speed.child("TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_LO");
    if (low.empty()) return std::nullopt;
    return (speed.child("TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_HI").text().as_ullong() << 32U) + low.text().as_ullong();
}

} // namespace

RecorderNotes readRecorderNotes(const Chunks& chunks, std::size_t channels, int sampleRateHz) {
    constexpr std::size_t descriptionBytes = 256;
    pugi::xml_document ixml;
    ixml.load_buffer(chunks["iXML"].data(), chunks["iXML"].size());
    const pugi::xml_node root = ixml.child("BWFXML");

    RecorderNotes notes{.channelNames = std::vector<std::string>(channels),
                        .fileName = trimmed(root.child("HISTORY").child_value("ORIGINAL_FILENAME"))};
    readTrackList(root, notes.channelNames);
    readDescription(chunks["bext"].substr(0, descriptionBytes), notes.channelNames);
    if (std::ranges::all_of(notes.channelNames, [](const std::string& name) { return name.empty(); }))
        notes.channelNames.clear();
    if (const auto samples = stampSamples(chunks["bext"], root.child("SPEED")); samples && sampleRateHz > 0)
        notes.stampSeconds = static_cast<double>(*samples) / sampleRateHz;
    return notes;
}

std::string ixmlNaming(const std::vector<std::string>& channelNames) {
    pugi::xml_document ixml;
    pugi::xml_node list = ixml.append_child("BWFXML").append_child("TRACK_LIST");
    list.append_child("TRACK_COUNT").text() = channelNames.size();
    for (std::size_t i = 0; i < channelNames.size(); ++i) {
        pugi::xml_node track = list.append_child("TRACK");
        track.append_child("CHANNEL_INDEX").text() = i + 1;
        track.append_child("INTERLEAVE_INDEX").text() = i + 1;
        track.append_child("NAME").text() = plainText(channelNames[i]).c_str();
    }
    std::ostringstream text;
    ixml.save(text, "", pugi::format_raw);
    return std::move(text).str();
}

} // namespace poise
