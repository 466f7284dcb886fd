#pragma once

#include "engine/io/job_context.h"

namespace poise {

/// How many more files this process may open.
std::size_t spareOpenFiles();

/// Call this before work that, on one thread, will hold `count` more files open at once. It throws `TooManyOpenFiles`
/// if they do not fit. Otherwise it leaves the job only as many more threads, and as much decoded audio, as also fit.
///
/// The error advises a limit that is enough for `countOfWholeJob` files, if later steps may need that many.
void reserveOpenFiles(std::size_t count, const JobContext& job, std::size_t countOfWholeJob = 0);

/// What a thread holds for a moment as it opens or writes a file, beyond that file.
inline constexpr std::size_t openFilesPerWorker = 3;

/// The most that any job holds open for one file of a song: the unpacked member, its decoded audio, its reader, its
/// stem, and its copies in projects.
inline constexpr std::size_t mostOpenFilesPerInput = 6;

} // namespace poise
