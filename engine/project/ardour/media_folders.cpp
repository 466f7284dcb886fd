#include "engine/project/ardour/media_folders.h"

#include "engine/io/file.h"
#include "engine/project/project.h"
#include "engine/support/text.h"

#include <fmt/format.h>

#include <set>

namespace poise::ardour {
namespace {

namespace fs = std::filesystem;

/// Ardour uses the one folder in "interchange", whatever the session, its folder or the snapshot is called by now.
fs::path interchangeFolderOf(const SessionXml& session) {
    std::vector<fs::path> names;
    std::error_code error;
    for (fs::directory_iterator entry(session.path().parent_path() / "interchange", error), end; !error && entry != end;
         entry.increment(error))
        if (std::error_code ignored;
            entry->is_directory(ignored) && !entry->path().filename().string().starts_with('.'))
            names.push_back(entry->path().filename());
    if (names.size() == 1) return "interchange" / names.front();
    return std::string("interchange/") + session.root().attribute("name").value();
}

std::string searchPathOf(const SessionXml& session, const char* option) {
    return session.option(option).attribute("value").value();
}

/// Windows has another separator, as its paths hold colons.
const char* separatorOf(std::string_view searchPath) {
    return isFullPath(searchPath) && !searchPath.starts_with('/') ? ";" : ":";
}

/// Whether Ardour has to search for any file of this type.
bool hasOwnFiles(const SessionXml& session, std::string_view type) {
    const auto sources = session.root().child("Sources").children("Source");
    return std::any_of(sources.begin(), sources.end(), [type](pugi::xml_node source) {
        return source.attribute("type").as_string("audio") == type && source.attribute("playlist").empty() &&
               !isFullPath(source.attribute("origin").value());
    });
}

void addToSearchPath(const SessionXml& session, const char* option, const std::string& folder, XmlEdits& edits) {
    const std::string others = searchPathOf(session, option);
    const std::string searchPath = others.empty() ? folder : fmt::format("{}:{}", folder, others);
    if (const pugi::xml_node element = session.option(option)) return edits.setAttribute(element, "value", searchPath);
    const pugi::xml_node first = session.root().child("Config").child("Option");
    if (first.empty()) session.fail(session.root(), "it has no settings, so a copy must be in its own folder");
    edits.insertBefore(first, fmt::format(R"(<Option name="{}" value="{}"/>)", option, xmlText(searchPath)));
}

void warnOfPlugInFiles(const SessionXml& session, const fs::path& home, Warnings& warnings) {
    std::set<std::string> names;
    for (const pugi::xml_node route : session.root().child("Routes").children("Route"))
        for (const pugi::xml_node processor : route.children("Processor"))
            if (!processor.child("lv2").attribute("state-dir").empty())
                names.insert(processor.attribute("name").value());
    if (!names.empty())
        warnings.emplace_back(fmt::format("Ardour keeps settings of {} in {}; copy that folder beside the new session, "
                                          "or export into the original's folder",
                                          shortQuotedList(std::vector(names.begin(), names.end())),
                                          (home / "plugins").string()));
}

} // namespace

MediaFolders::MediaFolders(const SessionXml& session)
    : session_(session),
      interchange_(interchangeFolderOf(session)), audioFolders_{(interchange_ / "audiofiles").string()} {
    constexpr std::size_t mostFolders = 100;
    const std::string searchPath = searchPathOf(session, "audio-search-path");
    for (std::string& folder : splitAt(separatorOf(searchPath), searchPath))
        if (!folder.empty() && audioFolders_.size() < mostFolders) audioFolders_.push_back(std::move(folder));
}

std::string MediaFolders::fileOf(pugi::xml_node source) const {
    for (const char* attribute : {"origin", "name"})
        if (const char* path = source.attribute(attribute).value(); isFullPath(path)) return path;
    const std::string name = source.attribute("name").value();
    for (const std::string& folder : audioFolders_)
        if (std::error_code ignored; fs::exists(session_.path().parent_path() / folder / name, ignored))
            return fmt::format("{}/{}", folder, name);
    return fmt::format("{}/{}", audioFolders_.front(), name);
}

void MediaFolders::redirect(const fs::path& copy, XmlEdits& edits, Warnings& warnings) const {
    const fs::path home = folderHolding(session_.path());
    if (home == folderHolding(copy)) return;
    bool isRedirected = false;
    for (const std::string_view type : {"audio", "midi"}) {
        if (!hasOwnFiles(session_, type)) continue;
        const std::string folder = (home / interchange_ / fmt::format("{}files", type)).string();
        // A search path has no escapes, and "$" starts the name of a variable.
        std::error_code ignored;
        if (folder.find_first_of(":$") == std::string::npos && plainText(folder) == folder &&
            fs::is_directory(home, ignored)) {
            addToSearchPath(session_, fmt::format("{}-search-path", type).c_str(), folder, edits);
            isRedirected = true;
        } else {
            warnings.emplace_back(fmt::format("Ardour cannot be told to look in {}; put the new session in the "
                                              "original's folder, where it finds those files",
                                              folder));
        }
    }
    if (isRedirected)
        warnings.emplace_back(fmt::format("it is in another folder than the original, so its search path has changed "
                                          "too, and it needs the original's files in {}",
                                          (home / interchange_).string()));
    warnOfPlugInFiles(session_, home, warnings);
    if (!session_.root().child("Extra").child("Videotimeline").empty())
        warnings.emplace_back("its video may have to be opened again, as it is in another folder than the original");
}

} // namespace poise::ardour
