#pragma once

#include "engine/support/warning.h"
#include "models/registry.h"

#include <optional>
#include <string>

namespace poise {

/// How loudness is to be measured.
struct ModelChoice {
    const ModelInfo* info = &allModels().front();
    Listening listening{};
    std::optional<Descriptor> chosenDescriptor{};
    std::optional<Gating> chosenGating{}; ///< For measuring files. A mix has its own way to tell when a track plays.

    Descriptor descriptor() const noexcept { return chosenDescriptor.value_or(info->descriptor); }

    /// Whether a track's loudness is the mean power of the blocks in which it plays.
    bool usesBlocks() const noexcept {
        return descriptor() == Descriptor::gatedMean || descriptor() == Descriptor::wholeMean;
    }

    bool allows(Descriptor descriptor) const noexcept;

    /// Whether it measures as activity and targets are measured, so that it has nothing to add to them.
    bool isKWeightedMean() const noexcept { return info == &allModels().front() && usesBlocks(); }

    /// A magnitude on the scale of targets, where 10 LU is ten times the power or twice the sones.
    double toLu(double magnitude) const noexcept;

    /// A magnitude as it is shown: in sones, or in decibels and empty for silence.
    std::optional<double> inUnit(double magnitude) const noexcept;

    /// The forms of one nonlinear model that hear a track by itself and among the others: this model's, or `gm`'s.
    ModelChoice unmasked() const;
    ModelChoice masked() const;

    /// What each job that uses the model tells the user, once.
    Warnings caveats() const;

    /// It drops a chosen descriptor that the new model does not allow.
    void setModel(const ModelInfo& model);
    void setModel(std::string_view name);
    /// Throws a `UsageError` if the model does not allow it.
    void setDescriptor(Descriptor descriptor);
};

// These take the words that flags and sessions use, and throw a `UsageError` that suggests the nearest.
const ModelInfo& parseModel(std::string_view name);
const ModelInfo& parseStationaryModel(std::string_view name); ///< It also takes "iso532-2", for the model iso532-3.
SoundField parseField(std::string_view name);
Descriptor parseDescriptor(std::string_view name);
Quality parseQuality(std::string_view name);
std::vector<FilterStage> parseFilter(std::string_view stages); ///< Such as "high_shelf:1500:0.7:4,high_pass:38:0.5".

std::string_view fieldName(SoundField field) noexcept;
std::string filterText(std::span<const FilterStage> stages);
std::string_view descriptorName(Descriptor descriptor) noexcept;

} // namespace poise
