#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>

/// All that Poise asks of Linux beyond POSIX. A port starts here.
namespace poise::os {

/// Those that this process may run on, which a scheduler such as Slurm makes fewer than the machine's.
std::size_t usableCores() noexcept;

/// Of the running program.
std::filesystem::path programPath();

/// For this thread, and those that it goes on to start.
void lowerThreadPriority() noexcept;

/// Has this process ended when the one that forked it ends, by a signal that `HeldSignals` holds.
void endWithParent() noexcept;

/// Opens a new file in a folder, with no name until it is linked. Negative where that cannot be done.
int createNameless(const std::filesystem::path& folder, unsigned permissions) noexcept;

/// Where an open file can be opened again, though it may have no name.
std::filesystem::path pathOfDescriptor(int descriptor);

std::size_t openFileLimit() noexcept;

/// Of this process. It is zero if the system does not say.
std::size_t openFileCount();

/// Puts a numbered mark on an open file or folder, which those who have opened it separately can see. False where that
/// cannot be done.
bool addMark(int descriptor, std::uint32_t number) noexcept;
bool anotherHasMark(int descriptor, std::uint32_t number) noexcept;
void removeMarks(int descriptor) noexcept;

/// For large temporary files: $TMPDIR, or else a folder that is not held in memory.
std::filesystem::path scratchFolder();

/// A handle for `dlsym`, or null. `name` is such as "jack".
void* loadLibrary(std::string_view name, int majorVersion);

} // namespace poise::os
