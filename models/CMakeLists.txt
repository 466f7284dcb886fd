add_library(poise_models STATIC
    auditory/auditory_model.cpp
    auditory/back_end.cpp
    auditory/chen_cochlea.cpp
    auditory/chen_hu.cpp
    auditory/ear.cpp
    auditory/filter_bank.cpp
    auditory/front_end.cpp
    auditory/glasberg_moore.cpp
    auditory/inhibition.cpp
    auditory/iso_532.cpp
    auditory/iso_constants.cpp
    auditory/linear_multiband.cpp
    auditory/moore_cochlea.cpp
    auditory/pattern_smoother.cpp
    auditory/spectrum.cpp
    auditory/stationary.cpp
    bark/band_powers.cpp
    bark/bark_design.cpp
    bark/bark_ear.cpp
    bark/bark_model.cpp
    bark/chalupper_fastl.cpp
    bark/zwicker.cpp
    channel_layout.cpp
    dsp/filter_design.cpp
    dsp/filtered_power.cpp
    dsp/fir_filter.cpp
    dsp/high_pass.cpp
    dsp/k_weighting.cpp
    dsp/real_fft.cpp
    dsp/sinc_interpolator.cpp
    dsp/true_peak.cpp
    dsp/vector_ops.cpp
    dynamics/band_dynamics.cpp
    dynamics/signal_dynamics.cpp
    energy/ebu.cpp
    energy/ebu_variants.cpp
    energy/energy_model.cpp
    energy/gated_meter.cpp
    energy/gating.cpp
    energy/leq.cpp
    energy/peak_meters.cpp
    energy/programme_meter.cpp
    energy/rms.cpp
    global_loudness.cpp
    registry.cpp
    steady_sound.cpp)
poise_unify(poise_models)
target_include_directories(poise_models PUBLIC "${PROJECT_SOURCE_DIR}")
target_link_libraries(poise_models PUBLIC hwy::hwy PRIVATE PkgConfig::FFTW)
# The kernels need vectors whose width is known at compile time, and SSSE3 would only repeat SSE4.
target_compile_definitions(poise_models PUBLIC
    "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")

poise_publish(models HEADERS meter.h SOURCES meter.cpp)
