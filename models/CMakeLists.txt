find_package(hwy REQUIRED)

add_library(poise_models STATIC
    channel_layout.cpp
    registry.cpp
    dsp/filtered_power.cpp
    dsp/k_weighting.cpp
    dsp/true_peak.cpp
    dsp/vector_ops.cpp
    energy/ebu.cpp
    energy/energy_model.cpp
    energy/gating.cpp
    energy/programme_meter.cpp
    energy/rms.cpp)
target_include_directories(poise_models PUBLIC "${PROJECT_SOURCE_DIR}")
target_link_libraries(poise_models PUBLIC hwy::hwy)
# The kernels need vectors whose width is known at compile time, and SSSE3 would only repeat SSE4.
target_compile_definitions(poise_models PUBLIC
    "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
