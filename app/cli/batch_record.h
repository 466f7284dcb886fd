#pragma once

#include "app/cli/commands.h"
#include "engine/io/job_context.h"
#include "engine/io/text/json_document.h"

namespace poise::cli {

/// The file beside a batch's mix that says what it was made from. Written last, it marks the song as finished.
class BatchRecord {
public:
    /// Of the one input and the output of `options`, as they are now. Throws an `InputError` if the record's name is
    /// that of another kind of file.
    BatchRecord(const MixFlags& options, const JobContext& job);

    /// Empty unless the mix is as it was left, and neither the song nor the options have changed since.
    const std::optional<Json>& finishedResult() const noexcept { return finishedResult_; }

    /// Throws an `InputError` if anything would be lost when `newMix` takes the mix's name.
    void requireReplaceableBy(const File& newMix) const;

    void save(const Json& result) const;

private:
    void read(const std::string& text);

    std::filesystem::path mix_, path_;
    OutputGuard guard_;
    std::string song_, madeFrom_;
    std::optional<Json> finishedResult_;
    bool mayReplaceMix_; ///< By force, or as a batch made it from this song and nothing has changed it.
};

} // namespace poise::cli
