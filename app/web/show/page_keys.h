#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace poise::web {

/// The secret that is kept in a file, which is made if there is none. If that fails, or the path is empty, the secret
/// is a new one. What goes wrong is added to `warnings`.
std::string secretKeptIn(const std::filesystem::path& file, std::vector<std::string>& warnings);

/// The keys of the links. No key tells anything of another, or of the secret.
class PageKeys {
public:
    /// A performer's key follows the name of their monitor, so it stays theirs if the monitors change places.
    PageKeys(const std::string& secret, std::span<const std::string> monitorNames);

    const std::string& of(std::size_t monitor) const { return keys_.at(monitor); }

    /// The time that it takes does not tell how much of a key is right.
    std::optional<std::size_t> monitorOpenedBy(std::string_view key) const noexcept;

private:
    std::vector<std::string> keys_;
};

} // namespace poise::web
