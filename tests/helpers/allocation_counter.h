#pragma once

#include <cstddef>

namespace poise::test {

/// How many times this thread has called operator new.
std::size_t allocationsSoFar() noexcept;

} // namespace poise::test
