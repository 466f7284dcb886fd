#pragma once

#include <filesystem>
#include <stdexcept>
#include <string>
#include <string_view>
#include <system_error>

namespace poise {

/// A file that cannot be read, understood or written. The message is for the user.
class InputError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;

    InputError(const std::filesystem::path& file, std::string_view cause)
        : std::runtime_error(file.string() + ": " + std::string(cause)) {}
};

/// It says nothing about the file, so code that takes an `InputError` to mean "this is not audio" must let it pass.
class TooManyOpenFiles : public InputError {
public:
    using InputError::InputError;
};

/// A request that makes no sense, such as a name that nothing has. The message is for the user.
class UsageError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// For the user, to whom "std::bad_alloc" says nothing.
std::string messageOf(const std::exception& error);

/// "cannot read it (Permission denied)", from the `errno` of a call that has just failed.
std::string systemCause(std::string_view action, int code = errno);

/// Throws an `InputError` with the `systemCause`, which is a `TooManyOpenFiles` if that is the cause.
[[noreturn]] void throwSystemError(const std::filesystem::path& file, std::string_view action, int code = errno);

/// What to do about a limit on open files that is less than `enough`.
std::string openFilesAdvice(std::size_t enough);

} // namespace poise
