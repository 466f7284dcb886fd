#pragma once

#include "models/auditory/pack.h"

#include <functional>
#include <vector>

namespace poise {

/// Filters of fixed shape over a power spectrum: a matrix, less the negligible ends of its rows.
class FilterBank {
public:
    FilterBank(std::size_t filters, std::size_t inputs,
               const std::function<double(std::size_t filter, std::size_t input)>& weight);

    /// `out` has a pack for each filter.
    void apply(const Pack* in, Pack* out) const noexcept;

    struct Row {
        std::size_t first = 0;
        std::vector<float> weights;
    };

private:
    std::vector<Row> rows_;
};

/// A roex filter's weight for a component, with one slope below its centre and another above. As in the published
/// models, it has none for what lies more than `reach` times its centre above that.
double roexWeight(double centreHz, double hz, double lowerSlope, double upperSlope, double reach = 2.0) noexcept;

} // namespace poise
