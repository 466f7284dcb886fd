find_package(GTest REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(EBUR128 REQUIRED IMPORTED_TARGET libebur128) # The outside meter.

cmake_path(GET PROJECT_SOURCE_DIR PARENT_PATH beside_checkout)
set(POISE_SHARED_DIR "${beside_checkout}/shared" CACHE PATH "Reference material; tests that need it skip without it")

add_executable(poise_tests
    acceptance/auditory_measure_test.cpp
    acceptance/auditory_mix_test.cpp
    acceptance/balance_test.cpp
    acceptance/command_line_test.cpp
    acceptance/corpus_test.cpp
    acceptance/delivery_test.cpp
    acceptance/session_test.cpp
    engine/io/audio_reader_test.cpp
    engine/io/audio_writer_test.cpp
    engine/session/name_corpus_test.cpp
    engine/session/roles_test.cpp
    engine/session/side_names_test.cpp
    engine/session/track_names_test.cpp
    engine/support/support_test.cpp
    helpers/allocation_counter.cpp
    helpers/files.cpp
    helpers/program.cpp
    helpers/signals.cpp
    models/auditory_test.cpp
    models/loudness_model_test.cpp
    models/programme_meter_test.cpp)
target_compile_definitions(poise_tests PRIVATE
    POISE_PROGRAM="$<TARGET_FILE:poise>"
    POISE_SHARED_DIR="${POISE_SHARED_DIR}"
    POISE_TESTS_DIR="${CMAKE_CURRENT_SOURCE_DIR}")
target_compile_options(poise_tests PRIVATE -O1) # Half the time to compile, and hardly longer to run.
target_link_libraries(poise_tests PRIVATE poise_engine GTest::gmock GTest::gtest_main PkgConfig::EBUR128)
add_dependencies(poise_tests poise)

include(GoogleTest)
gtest_discover_tests(poise_tests DISCOVERY_MODE PRE_TEST)
