#pragma once

#include "app/cli/commands.h"
#include "engine/io/job_context.h"
#include "engine/io/text/json_document.h"

namespace poise::cli {

/// The file beside a batch's mix that says what it was made from. It takes its name just before the mix
/// does, and also describes the mix that is then replaced, so whichever of the two a kill leaves is known.
class BatchRecord {
public:
    /// Of the one input and the output of `options`, as they are now. Throws an `InputError` if the record's name is
    /// that of another kind of file.
    BatchRecord(const MixFlags& options, const JobContext& job);

    /// Empty unless the mix is as it was left, and neither the song nor the options have changed since.
    const std::optional<Json>& finishedResult() const noexcept { return finishedResult_; }

    const std::filesystem::path& path() const noexcept { return path_; }

    /// The record of a new mix. Throws an `InputError` if anything would be lost when that takes the mix's name.
    std::string textFor(const File& newMix, const Json& result) const;

private:
    /// What the record on disk says of the mix on disk, if a batch made that from this song and nothing has changed it.
    std::optional<Json> factsOfOwnMix() const;

    std::filesystem::path mix_, path_;
    Overwrite overwrite_;
    std::string song_, madeFrom_;
    std::optional<Json> finishedResult_;
};

} // namespace poise::cli
