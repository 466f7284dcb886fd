// Serves fit.py, so that the networks are fitted to the very cues that they will be given.
// For each passage of floats on standard input, it writes a matrix: the number of columns and of rows, and then each
// frame's two weights and its cues.

#include "engine/guess/cues.h"
#include "models/dsp/denormals.h"

#include <array>
#include <cstdio>

int main() {
    using namespace poise::guess;
    const poise::ScopedNoDenormals noDenormals;
    Passage passage(passageSamples);
    while (std::fread(passage.data(), sizeof(float), passage.size(), stdin) == passage.size()) {
        const Cues cues = cuesOf(measureFrames(passage));
        Eigen::MatrixXf table(cues.weights.rows() + cues.values.rows(), cues.values.cols());
        table << cues.weights, cues.values;
        const std::array shape{static_cast<float>(table.cols()), static_cast<float>(table.rows())};
        std::fwrite(shape.data(), sizeof(float), shape.size(), stdout);
        std::fwrite(table.data(), sizeof(float), static_cast<std::size_t>(table.size()), stdout);
        if (std::fflush(stdout) != 0) return 1;
    }
}
