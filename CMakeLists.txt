cmake_minimum_required(VERSION 3.25)
project(Poise VERSION 0.1.0 DESCRIPTION "Automatic multitrack fader mixer" LANGUAGES C CXX)

option(POISE_BUILD_PROGRAMS "Build the programs and plug-ins, and not only the libraries" ${PROJECT_IS_TOP_LEVEL})
option(POISE_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(POISE_BUILD_PYTHON "Build the Python package, with the nanobind that Python_EXECUTABLE has" OFF)
option(POISE_WERROR "Treat compiler warnings as errors" OFF)
option(POISE_UNITY "Compile each folder as one unit: quicker from cold, slower after a small change" ON)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release)
    set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG") # As the release preset, with which Poise is tested and timed.
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")

# The plug-in is a shared library, and must not lend its symbols to others in the same host.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
include(GNUInstallDirs)

# Compiles each of a target's folders, with its sub-folders, as one unit. Most of a compiler's time goes on library
# headers, so a first build takes a third as long. Highway's kernels include themselves, and stay apart.
function(poise_unify target)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ${POISE_UNITY} UNITY_BUILD_MODE GROUP)
    get_target_property(sources ${target} SOURCES)
    foreach(source IN LISTS sources)
        file(STRINGS "${source}" kernel REGEX "foreach_target" LIMIT_COUNT 1)
        string(REGEX MATCH "^(project/)?[a-z]+/" folder "${source}")
        if(folder AND NOT kernel)
            string(MAKE_C_IDENTIFIER "${folder}" group)
            set_source_files_properties("${source}" PROPERTIES UNITY_GROUP ${group})
        endif()
    endforeach()
endfunction()

# Programs are built again for each release, as the public structs may grow.
set(POISE_SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

# Poise::NAME: a shared library that shows nothing of poise_NAME but what its headers in public/poise/ declare.
function(poise_publish name)
    cmake_parse_arguments(PARSE_ARGV 1 public "" "" "HEADERS;SOURCES")
    list(TRANSFORM public_HEADERS PREPEND public/poise/)
    list(TRANSFORM public_SOURCES PREPEND public/)
    set(target poise_public_${name})
    add_library(${target} SHARED ${public_SOURCES})
    poise_unify(${target})
    add_library(Poise::${name} ALIAS ${target})
    set_target_properties(${target} PROPERTIES EXPORT_NAME ${name} OUTPUT_NAME poise-${name})
    if(NOT SKBUILD) # A wheel cannot hold the links that a version needs.
        set_target_properties(${target} PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${POISE_SOVERSION})
    endif()
    target_sources(${target} PUBLIC FILE_SET HEADERS BASE_DIRS public FILES ${public_HEADERS})
    target_compile_features(${target} PUBLIC cxx_std_20)
    target_link_libraries(${target} PRIVATE poise_${name})
    target_link_options(${target} PRIVATE LINKER:--exclude-libs,ALL)
endfunction()

find_program(CCACHE ccache)
if(CCACHE)
    set(CMAKE_CXX_COMPILER_LAUNCHER "${CCACHE}")
endif()

add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wno-psabi $<$<BOOL:${POISE_WERROR}>:-Werror>)
# A fused multiply-add rounds differently. Left to the compiler, a loop's body and its tail could disagree, and
# results would depend on block size. The kernels fuse explicitly.
add_compile_options(-ffp-contract=off)

include(dependencies.cmake)

add_subdirectory(assets)
add_subdirectory(models)
add_subdirectory(engine)
if(NOT POISE_BUILD_PROGRAMS)
    return()
endif()
add_subdirectory(app)
if(POISE_BUILD_PYTHON)
    add_subdirectory(app/python)
endif()
if(SKBUILD)
    return()
endif()
add_subdirectory(app/packaging)

if(POISE_BUILD_TESTS AND POISE_HAS_TEST_LIBRARIES)
    enable_testing()
    add_subdirectory(tests)
endif()
