#include "engine/io/zip/member_names.h"

#include "engine/io/container.h"
#include "engine/io/text/text_file.h"

#include <fmt/format.h>

#include <algorithm>

namespace poise {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> storedNames(zip_t* zip, zip_flags_t encoding) {
    std::vector<std::string> names(static_cast<std::size_t>(zip_get_num_entries(zip, 0)));
    for (std::size_t index = 0; index < names.size(); ++index)
        if (const char* name = zip_get_name(zip, index, encoding)) names[index] = name;
    return names;
}

/// Some Windows programs write backslashes. Nothing may lead out of the archive.
fs::path memberPath(std::string stored) {
    std::ranges::replace(stored, '\\', '/');
    fs::path clean;
    for (const fs::path& part : fs::path(stored).relative_path())
        if (part != ".." && part != ".") clean /= part;
    return clean;
}

MemberNames::Indices indicesOf(std::span<const std::string> names) {
    MemberNames::Indices indices;
    std::map<fs::path, int> repeats;
    for (std::size_t index = 0; index < names.size(); ++index) {
        const fs::path first = memberPath(names[index]);
        if (!first.has_filename()) continue;
        fs::path name = first;
        while (!indices.try_emplace(name, index).second)
            name.replace_filename(
                fmt::format("{} ({}){}", first.stem().string(), ++repeats[first] + 1, first.extension().string()));
    }
    return indices;
}

std::string doubtAbout(const CodePageReading& reading) {
    const auto example = std::ranges::find_if(reading.names, [](const auto& name) { return hasAudioExtension(name); });
    if (reading.isSure || example == reading.names.end()) return {};
    return fmt::format("it does not say how its names are encoded, so Poise guesses {} and reads \"{}\"; if that is "
                       "wrong, unpack the ZIP file, correct the names and mix the folder",
                       reading.codePage, *example);
}

} // namespace

MemberNames memberNamesOf(zip_t* zip, KnownWordCounter knownWordsIn) {
    // libzip guesses UTF-8 or else code page 437. Strictly it reads that code page wherever neither the UTF-8 flag nor
    // Info-ZIP's Unicode path field says otherwise, so a name is in doubt if that changes it.
    std::vector<std::string> names = storedNames(zip, ZIP_FL_ENC_GUESS);
    const auto raw = storedNames(zip, ZIP_FL_ENC_RAW);
    const auto strict = storedNames(zip, ZIP_FL_ENC_STRICT);
    std::vector<std::size_t> places;
    std::vector<std::string> unstated;
    for (std::size_t index = 0; index < raw.size(); ++index) {
        if (raw[index] == strict[index]) continue;
        places.push_back(index);
        unstated.push_back(raw[index]);
    }

    MemberNames result{indicesOf(names), {}, {}};
    if (std::ranges::all_of(unstated, isUtf8)) return result;
    result.others = result.likeliest;
    const auto readings = readInCodePages(unstated, knownWordsIn, localeOfUser());
    for (const CodePageReading& reading : readings) {
        for (std::size_t i = 0; i < places.size(); ++i) names[places[i]] = reading.names[i];
        if (&reading == readings.data())
            result.likeliest = indicesOf(names);
        else
            result.others.merge(indicesOf(names));
    }
    if (!readings.empty()) result.doubt = doubtAbout(readings.front());
    return result;
}

} // namespace poise
