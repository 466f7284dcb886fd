#pragma once

#include "app/control/parameter_table.h"

#include <span>
#include <vector>

namespace poise {

/// Truth values and wider numbers arrive as the nearest of these.
using OscValue = ParameterValue;

struct OscMessage {
    std::string address;
    std::vector<OscValue> values{};
};

/// With bundles unpacked and their times ignored. Empty if any part is malformed.
std::vector<OscMessage> unpackOsc(std::span<char> packet);

std::vector<char> packOsc(const OscMessage& message);

} // namespace poise
