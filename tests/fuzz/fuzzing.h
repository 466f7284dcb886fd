#pragma once

#include "engine/support/random.h"

#include <functional>
#include <string>

namespace poise::fuzz {

/// A parser, with as much of what uses its result as is quick.
struct Target {
    std::string name;
    std::vector<std::string> seeds;
    std::function<void(const std::string& bytes)> parse;

    /// False if the bytes are refused with an error that is meant for the user. Any other failure escapes.
    bool accepts(const std::string& bytes) const;
};

std::vector<Target> allTargets();

/// A change that keeps JSON, or lines of it, well formed. For anything else it changes bytes.
std::string mutated(const std::string& bytes, Random& random);

// Seeds that are not text.
std::vector<std::string> chunkedSeeds();
std::vector<std::string> oggSeeds();
std::vector<std::string> mp3Seeds();
std::string matroskaSeed();
std::string clipsSessionSeed();
std::vector<std::string> otherAudioSeeds();
std::string stemFileSeed();
std::vector<std::string> oscSeeds();
std::string weightShapesSeed();

/// A safetensors file from JSON that gives each tensor's shape. Empty if the JSON is not such.
std::string weightsOfShapes(const std::string& json);

} // namespace poise::fuzz
