#include "engine/io/zip/deflate64.h"

#include "engine/support/errors.h"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>
#include <zlib.h>

#include <array>
#include <vector>

namespace poise {
namespace {

/// A running funzip. One socket is both its input and its output, as writing to a socket need not raise SIGPIPE.
class Funzip {
public:
    explicit Funzip(const std::filesystem::path& path) {
        std::array<int, 2> ends{};
        if (::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
            throwSystemError(path, "cannot unpack it");
        posix_spawn_file_actions_t actions;
        ::posix_spawn_file_actions_init(&actions);
        ::posix_spawn_file_actions_adddup2(&actions, ends[1], STDIN_FILENO);
        ::posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
        ::posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
        std::string program = "funzip";
        const std::array<char*, 2> arguments{program.data(), nullptr};
        const int error = ::posix_spawnp(&process_, program.c_str(), &actions, nullptr, arguments.data(), environ);
        ::posix_spawn_file_actions_destroy(&actions);
        ::close(ends[1]);
        socket_ = ends[0];
        if (error == 0) return;
        ::close(socket_);
        if (error != ENOENT) throwSystemError(path, "cannot start funzip to unpack it", error);
        throw InputError(path, "it is packed with Deflate64, which needs the program funzip; install the package "
                               "unzip, or unpack the ZIP file and mix the folder");
    }
    Funzip(const Funzip&) = delete;
    Funzip& operator=(const Funzip&) = delete;
    ~Funzip() {
        ::shutdown(socket_, SHUT_RDWR); // This ends it, if it has not ended.
        ::close(socket_);
        while (::waitpid(process_, nullptr, 0) < 0 && errno == EINTR) {
        }
    }

    int socket() const noexcept { return socket_; }

private:
    pid_t process_ = 0;
    int socket_ = -1;
};

/// A member's local header (APPNOTE 4.3.7) with no name, sizes or CRC. funzip looks at those only after it has written
/// everything, and knows nothing of Zip64, so the caller checks them instead.
constexpr std::array<char, 30> localHeader{'P', 'K', 3, 4, /*version*/ 21, 0, /*flags*/ 0, 0, /*method*/ 9};

bool shouldTryAgain() noexcept {
    return errno == EAGAIN || errno == EINTR;
}

} // namespace

std::uint32_t unpackDeflate64(const std::filesystem::path& path, const ByteSource& packed, const ByteSink& unpacked) {
    const Funzip funzip(path);
    constexpr std::size_t stepBytes = 1U << 18U;
    std::vector<std::byte> input(stepBytes);
    std::vector<std::byte> output(stepBytes);
    std::span<const std::byte> unsent = std::as_bytes(std::span(localHeader));
    uLong crc = 0;
    for (;;) {
        pollfd ready{funzip.socket(), static_cast<short>(unsent.empty() ? POLLIN : POLLIN | POLLOUT), 0};
        ::poll(&ready, 1, -1);
        if (!unsent.empty()) {
            const ssize_t sent = ::send(ready.fd, unsent.data(), unsent.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
            if (sent > 0) unsent = unsent.subspan(static_cast<std::size_t>(sent));
            if (unsent.empty()) unsent = std::span(input).first(packed(input));
            if (sent < 0 && !shouldTryAgain()) unsent = {}; // It has ended, and what it wrote is still to be read.
            if (unsent.empty()) ::shutdown(ready.fd, SHUT_WR);
        }
        const ssize_t received = ::recv(ready.fd, output.data(), output.size(), MSG_DONTWAIT);
        if (received < 0 && shouldTryAgain()) continue;
        if (received <= 0) return static_cast<std::uint32_t>(crc);
        const auto bytes = std::span(output).first(static_cast<std::size_t>(received));
        crc = ::crc32_z(crc, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
        unpacked(bytes);
    }
}

} // namespace poise
