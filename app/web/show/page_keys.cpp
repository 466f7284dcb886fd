#include "app/web/show/page_keys.h"

#include "engine/io/text/json_document.h"
#include "engine/io/text/text_file.h"
#include "engine/support/errors.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <openssl/crypto.h>
#include <openssl/hmac.h>
#include <openssl/rand.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>

namespace poise::web {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view secretFormat = "poise-web-secret";
constexpr int secretVersion = 1;
constexpr std::size_t secretBytes = 32;
constexpr std::size_t keyBytes = 16; ///< A longer key would need a finer QR code.

std::string newSecret() {
    std::array<unsigned char, secretBytes> bytes{};
    if (RAND_bytes(bytes.data(), secretBytes) != 1) throw InputError("the system gives no random numbers for a secret");
    return fmt::format("{:02x}", fmt::join(bytes, ""));
}

std::string readSecret(const fs::path& file) {
    const JsonDocument document(readTextFile(file), file);
    document.root().expectFormat(secretFormat, secretVersion);
    const Field field = document.root()["secret"];
    std::string secret = field.text();
    if (secret.size() != 2 * secretBytes || secret.find_first_not_of("0123456789abcdef") != std::string::npos)
        field.fail(fmt::format("expected {} hexadecimal digits", 2 * secretBytes));
    return secret;
}

/// A `PendingFile` can be opened by other users until its permissions are changed.
void writeSecret(const fs::path& file, const std::string& secret) {
    std::error_code error;
    fs::create_directories(file.parent_path(), error);
    const fs::path temporary = hiddenNameBeside(file);
    const int descriptor = ::open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (descriptor < 0) throwSystemError(file, "cannot write it");
    ::close(descriptor);
    try {
        const Json json{{"format", secretFormat}, {"version", secretVersion}, {"secret", secret}};
        writeDurably(temporary, 0, json.dump(2) + "\n");
        fs::rename(temporary, file);
    } catch (const std::runtime_error&) {
        const int cause = errno;
        fs::remove(temporary, error);
        throwSystemError(file, "cannot write it", cause);
    }
}

bool othersCanRead(const fs::path& file) {
    return (fs::status(file).permissions() & (fs::perms::group_read | fs::perms::others_read)) != fs::perms::none;
}

/// HMAC-SHA-256, cut short as RFC 2104, section 5 allows.
std::string derivedKey(const std::string& secret, const std::string& purpose) {
    std::array<unsigned char, EVP_MAX_MD_SIZE> digest{};
    if (!HMAC(EVP_sha256(), secret.data(), static_cast<int>(secret.size()),
              reinterpret_cast<const unsigned char*>(purpose.data()), purpose.size(), digest.data(), nullptr))
        throw InputError("OpenSSL cannot compute HMAC-SHA-256");
    return fmt::format("{:02x}", fmt::join(std::span(digest).first(keyBytes), ""));
}

} // namespace

std::string secretKeptIn(const fs::path& file, std::vector<std::string>& warnings) {
    std::string secret = newSecret();
    if (file.empty()) return secret;
    std::error_code ignored;
    const bool exists = fs::exists(file, ignored);
    try {
        if (exists)
            secret = readSecret(file);
        else
            writeSecret(file, secret);
        if (othersCanRead(file))
            warnings.push_back(file.string() + ": other users can read this secret, and so work the show from the web");
    } catch (const std::runtime_error& error) {
        // The file is left alone: it may be a newer Poise's, or be readable again tomorrow.
        warnings.push_back(fmt::format("{}; the links for phones are new, and last only until Poise stops{}",
                                       error.what(), exists ? ". Mend or delete that file" : ""));
    }
    return secret;
}

PageKeys::PageKeys(const std::string& secret, std::span<const std::string> monitorNames)
    : keys_{derivedKey(secret, "show")} {
    std::map<std::string, int> namesakes;
    for (const std::string& name : monitorNames)
        keys_.push_back(derivedKey(secret, fmt::format("monitor {} {}", ++namesakes[name], name)));
}

std::optional<std::size_t> PageKeys::monitorOpenedBy(std::string_view key) const noexcept {
    std::optional<std::size_t> found;
    for (std::size_t monitor = 0; monitor < keys_.size(); ++monitor)
        if (key.size() == keys_[monitor].size() && CRYPTO_memcmp(key.data(), keys_[monitor].data(), key.size()) == 0)
            found = monitor;
    return found;
}

} // namespace poise::web
