#include "engine/render/stems.h"

#include "models/dsp/vector_ops.h"

#include <fmt/format.h>

namespace poise {

void StemWriter::write(const AudioBlock& block) {
    for (std::size_t side = 0; side < block.channels.size(); ++side) peak_ = std::max(peak_, peakOf(block[side]));
    writer_.write(block);
}

std::vector<PendingFile> writeStems(std::span<const Stem> stems, OutputFormat format, const StemPass& pass,
                                    Warnings& warnings) {
    std::vector<PendingFile> files;
    if (stems.empty()) return files;
    std::vector<Stem> clipped;
    auto stem = stems.begin();
    for (WrittenStem& written : pass(stems, format)) {
        if (written.passedFullScale && format.samples != PcmFormat::float32) {
            clipped.push_back(*stem);
            warnings.emplace_back(fmt::format(
                "the stem of \"{}\" peaks above full scale on its own, so it is written as float", stem->name));
        } else {
            files.push_back(std::move(written.file));
        }
        ++stem;
    }
    if (clipped.empty()) return files;
    format.samples = PcmFormat::float32;
    for (WrittenStem& written : pass(clipped, format)) files.push_back(std::move(written.file));
    return files;
}

} // namespace poise
