#pragma once

#if defined(__SSE__)
#include <xmmintrin.h>
#endif

namespace poise {

/// A guard that makes this thread treat denormal numbers as zero while it lives. A filter that rings down into silence
/// would otherwise run many times slower on x86. Elsewhere it does nothing.
class ScopedNoDenormals {
public:
    ScopedNoDenormals(const ScopedNoDenormals&) = delete;
    ScopedNoDenormals& operator=(const ScopedNoDenormals&) = delete;

#if defined(__SSE__)
    ScopedNoDenormals() noexcept {
        _mm_setcsr(saved_ | flushToZero | denormalsAreZero);
    }
    ~ScopedNoDenormals() {
        _mm_setcsr(saved_);
    }

private:
    static constexpr unsigned flushToZero = 0x8000;
    static constexpr unsigned denormalsAreZero = 0x0040;
    unsigned saved_ = _mm_getcsr();
#else
    ScopedNoDenormals() = default;
#endif
};

} // namespace poise
