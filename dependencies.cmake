# Finds every library, and names all that are missing at once, with the Debian package of each.

find_package(PkgConfig QUIET)
if(NOT PKG_CONFIG_FOUND)
    message(FATAL_ERROR "Poise needs pkg-config to find its libraries. On Debian: apt-get install pkg-config")
endif()
find_package(Threads REQUIRED)

# These two add what they cannot find to the lists `missing` and `missing_packages`.
macro(poise_find_package name package)
    find_package(${name} CONFIG QUIET)
    if(NOT ${name}_FOUND)
        list(APPEND missing ${name})
        list(APPEND missing_packages ${package})
    endif()
endmacro()

macro(poise_find_module prefix name package)
    pkg_check_modules(${prefix} QUIET IMPORTED_TARGET ${name})
    if(NOT ${prefix}_FOUND)
        list(APPEND missing ${name})
        list(APPEND missing_packages ${package})
    endif()
endmacro()

# Sets `result` to whether nothing is missing. If something is, it says so at this level of message().
function(poise_conclude result level consequence)
    set(${result} ON PARENT_SCOPE)
    if(missing)
        list(JOIN missing ", " names)
        list(JOIN missing_packages " " packages)
        message(${level} "${consequence}, for lack of ${names}. On Debian: apt-get install ${packages}")
        set(${result} OFF PARENT_SCOPE)
    endif()
endfunction()

set(missing "")
set(missing_packages "")

poise_find_package(hwy libhwy-dev)
poise_find_module(FFTW fftw3f libfftw3-dev)

poise_find_package(Eigen3 libeigen3-dev)
poise_find_package(fmt libfmt-dev)
poise_find_package(nlohmann_json nlohmann-json3-dev)
poise_find_module(AVCODEC libavcodec libavcodec-dev) # FFmpeg's headers only: its libraries are loaded on demand.
poise_find_module(AVFORMAT libavformat libavformat-dev)
poise_find_module(LIBZIP libzip libzip-dev)
poise_find_module(MPG123 libmpg123 libmpg123-dev)
poise_find_module(NLOPT nlopt libnlopt-dev)
poise_find_module(OGG ogg libogg-dev)
poise_find_module(OPUS opus libopus-dev)
poise_find_module(PUGIXML pugixml libpugixml-dev)
poise_find_module(SNDFILE sndfile libsndfile1-dev)
poise_find_module(SOXR soxr libsoxr-dev)
poise_find_module(UTF8PROC libutf8proc libutf8proc-dev)
poise_find_module(VORBIS vorbis libvorbis-dev)
poise_find_module(ZLIB zlib zlib1g-dev)
if(POISE_BUILD_PROGRAMS)
    poise_find_package(Boost libboost-dev) # Headers only, for Boost.Math.
    poise_find_package(CLI11 libcli11-dev)
    poise_find_module(CRYPTO libcrypto libssl-dev)
endif()
poise_conclude(POISE_HAS_LIBRARIES FATAL_ERROR "Poise cannot be built")
if(NOT POISE_BUILD_PROGRAMS OR SKBUILD) # A wheel has the module and the command, and nothing that needs JUCE.
    return()
endif()

if(POISE_BUILD_TESTS)
    poise_find_package(GTest libgtest-dev)
    if(NOT TARGET GTest::gmock)
        list(APPEND missing GoogleMock)
        list(APPEND missing_packages libgmock-dev)
    endif()
    poise_find_module(EBUR128 libebur128 libebur128-dev) # The outside meter.
    poise_find_module(LILV lilv-0 liblilv-dev) # The outside host.
    poise_conclude(POISE_HAS_TEST_LIBRARIES STATUS "The tests will not be built")
    set(missing "")
    set(missing_packages "")
endif()

find_path(JUCE_MODULES juce_core/juce_core.h PATH_SUFFIXES share/juce/modules)
if(NOT JUCE_MODULES)
    list(APPEND missing JUCE)
    list(APPEND missing_packages juce-modules-source)
endif()
poise_find_module(ALSA alsa libasound2-dev)
poise_find_module(JACK jack libjack-jackd2-dev) # Headers only: JUCE loads the library if it is there.
poise_find_module(LIBLO liblo liblo-dev)
poise_find_module(QRENCODE libqrencode libqrencode-dev)
poise_conclude(POISE_HAS_LIVE_LIBRARIES STATUS "poise live will not be built")

# The windows need all of those too, so the lists go on.
poise_find_module(FONTCONFIG fontconfig libfontconfig-dev)
poise_find_module(FREETYPE freetype2 libfreetype-dev)
poise_find_module(JPEG libjpeg libjpeg-dev)
poise_find_module(PNG libpng libpng-dev)
poise_find_module(LV2 lv2 lv2-dev)
foreach(module x11 xcomposite xcursor xext xinerama xrandr xrender) # Headers only: JUCE loads these itself.
    poise_find_module(HEADERS_${module} ${module} lib${module}-dev)
endforeach()
if(NOT missing)
    poise_find_package(JUCE juce-modules-source)
endif()
poise_conclude(POISE_HAS_WINDOW_LIBRARIES STATUS "The app and the plug-in will not be built")
