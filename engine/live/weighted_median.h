#pragma once

#include <algorithm>
#include <vector>

namespace poise {

/// A weighted median, for the audio thread: it allocates only when it is made.
class WeightedMedian {
public:
    explicit WeightedMedian(std::size_t mostValues) { entries_.reserve(mostValues); }

    void add(double value, double weight = 1.0) noexcept { entries_.push_back({value, weight}); }

    /// Returns the median, and forgets the values. A tie goes to the value between the two sides that is nearest to
    /// zero.
    double take() noexcept {
        std::ranges::sort(entries_, {}, &Entry::value);
        double above = 0.0;
        for (const Entry& entry : entries_) above += entry.weight;
        double below = 0.0;
        double result = 0.0;
        constexpr double tie = 1e-9;
        for (std::size_t i = 0; i < entries_.size() && below + tie < above; ++i) {
            below += entries_[i].weight;
            above -= entries_[i].weight;
            result = entries_[i].value;
            if (below - above < tie && above > tie) result = std::clamp(0.0, result, entries_[i + 1].value);
            if (above - below < tie) break;
        }
        entries_.clear();
        return result;
    }

private:
    struct Entry {
        double value, weight;
    };
    std::vector<Entry> entries_;
};

} // namespace poise
