#include "app/cli/child_processes.h"

#include "engine/io/open_files.h"
#include "engine/support/errors.h"
#include "engine/support/system.h"

#include <fmt/format.h>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>
#include <vector>

namespace poise::cli {
namespace {

struct Child {
    std::size_t index;
    pid_t process;
    int pipe;
    std::string said{};
};

// What a child says starts with one of these.
constexpr char returnedMark = 'R', threwMark = 'T';

[[noreturn]] void workAndExit(int pipe, const std::function<std::string()>& work) noexcept {
    os::endWithParent();
    std::string said;
    try {
        said = returnedMark + work();
    } catch (const std::exception& error) {
        said = threwMark + messageOf(error);
    }
    for (std::string_view left = said; !left.empty();) {
        const ssize_t count = ::write(pipe, left.data(), left.size());
        if (count < 0 && errno != EINTR) ::_exit(1);
        left.remove_prefix(static_cast<std::size_t>(std::max<ssize_t>(count, 0)));
    }
    ::_exit(0);
}

Child startChild(std::size_t index, std::span<const Child> others,
                 const std::function<std::string(std::size_t)>& work) {
    std::array<int, 2> ends{};
    const pid_t process = ::pipe(ends.data()) == 0 ? ::fork() : -1;
    if (process < 0) throw InputError(systemCause("cannot start a process"));
    if (process == 0) {
        ::close(ends[0]);
        for (const Child& other : others) ::close(other.pipe); // They would count against its limit on open files.
        workAndExit(ends[1], [&] { return work(index); });
    }
    ::close(ends[1]);
    return {index, process, ends[0]};
}

/// False once it has no more to say.
bool listenTo(Child& child) {
    std::array<char, 4096> bytes{};
    const ssize_t count = ::read(child.pipe, bytes.data(), bytes.size());
    if (count > 0) child.said.append(bytes.data(), static_cast<std::size_t>(count));
    return count > 0 || (count < 0 && errno == EINTR);
}

ChildOutcome outcomeOf(const Child& child) {
    ::close(child.pipe);
    int status = 0;
    while (::waitpid(child.process, &status, 0) < 0 && errno == EINTR) {
    }
    if (WIFSIGNALED(status)) return {"", fmt::format("its process was stopped ({})", ::strsignal(WTERMSIG(status)))};
    if (status != 0 || child.said.empty()) return {"", "its process ended too soon"};
    if (child.said.front() == threwMark) return {"", child.said.substr(1)};
    return {child.said.substr(1), ""};
}

} // namespace

void forEachInChild(std::size_t count, std::size_t atOnce, const std::function<std::string(std::size_t)>& work,
                    const std::function<void(std::size_t, const ChildOutcome&)>& done) {
    std::signal(SIGCHLD, SIG_DFL); // Inherited as ignored, it would hide how a child ended.
    atOnce = std::min(atOnce, std::max<std::size_t>(spareOpenFiles(), 2) - 1); // Each has a pipe.
    std::vector<Child> children;
    for (std::size_t next = 0; next < count || !children.empty();) {
        while (next < count && children.size() < atOnce) children.push_back(startChild(next++, children, work));
        std::vector<pollfd> pipes(children.size());
        std::ranges::transform(children, pipes.begin(), [](const Child& child) {
            return pollfd{child.pipe, POLLIN, 0};
        });
        ::poll(pipes.data(), pipes.size(), -1);
        for (std::size_t i = pipes.size(); i-- > 0;) {
            if (pipes[i].revents == 0 || listenTo(children[i])) continue;
            done(children[i].index, outcomeOf(children[i]));
            children.erase(children.begin() + static_cast<std::ptrdiff_t>(i));
        }
    }
}

} // namespace poise::cli
