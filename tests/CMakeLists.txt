cmake_path(GET PROJECT_SOURCE_DIR PARENT_PATH beside_checkout)
set(POISE_SHARED_DIR "${beside_checkout}/shared" CACHE PATH "Reference material; tests that need it skip without it")
set(POISE_PYTHON "${PROJECT_SOURCE_DIR}/build/venv/bin/python" CACHE FILEPATH "A Python with tests/requirements.txt")

add_library(poise_test_helpers STATIC
    helpers/files.cpp
    helpers/mock_desk.cpp
    helpers/process.cpp
    helpers/program.cpp
    helpers/signals.cpp
    helpers/stage.cpp)
poise_unify(poise_test_helpers)
target_compile_definitions(poise_test_helpers PUBLIC
    POISE_PROGRAM="$<TARGET_FILE:poise>"
    POISE_SHARED_DIR="${POISE_SHARED_DIR}"
    POISE_TESTS_DIR="${CMAKE_CURRENT_SOURCE_DIR}")
target_compile_options(poise_test_helpers PUBLIC -O1) # Half the time to compile, and hardly longer to run.
target_link_libraries(poise_test_helpers PUBLIC poise_listening GTest::gmock GTest::gtest_main PkgConfig::EBUR128)

add_library(poise_stage_simulator STATIC
    simulator/acoustics.cpp
    simulator/band.cpp
    simulator/band_events.cpp
    simulator/panel.cpp
    simulator/performance.cpp
    simulator/service.cpp)
poise_unify(poise_stage_simulator)
target_link_libraries(poise_stage_simulator PUBLIC poise_test_helpers)

add_executable(poise_tests
    acceptance/auditory_measure_test.cpp
    acceptance/auditory_mix_test.cpp
    acceptance/balance_test.cpp
    acceptance/command_line_test.cpp
    acceptance/corpus_test.cpp
    acceptance/delivery_test.cpp
    acceptance/rehearse_test.cpp
    acceptance/ride_test.cpp
    acceptance/session_test.cpp
    acceptance/speech_test.cpp
    acceptance/stage_test.cpp
    engine/analysis/activity_test.cpp
    engine/balance/fader_search_test.cpp
    engine/balance/solve_test.cpp
    engine/balance/targets_test.cpp
    engine/guess/sound_corpus_test.cpp
    engine/guess/sound_role_test.cpp
    engine/io/audio_reader_test.cpp
    engine/io/audio_writer_test.cpp
    engine/io/decode_once_test.cpp
    engine/job/instruction_sets_test.cpp
    engine/job/mix_test.cpp
    engine/listening/distributions_test.cpp
    engine/live/feedback_test.cpp
    engine/live/panel_test.cpp
    engine/live/real_time_test.cpp
    engine/live/riding_test.cpp
    engine/live/safety_test.cpp
    engine/live/scenes_test.cpp
    engine/live/show_test.cpp
    engine/live/stage_controls_test.cpp
    engine/live/stream_test.cpp
    engine/live/take_test.cpp
    engine/measure/steady_sound_test.cpp
    engine/playback/player_test.cpp
    engine/public/library_test.cpp
    engine/roles/backing_tracks_test.cpp
    engine/roles/languages_test.cpp
    engine/roles/name_corpus_test.cpp
    engine/roles/returns_and_ornaments_test.cpp
    engine/roles/roles_test.cpp
    engine/roles/side_names_test.cpp
    engine/roles/track_names_test.cpp
    engine/session/folder_roles_test.cpp
    engine/session/mix_mode_test.cpp
    engine/support/quantity_test.cpp
    engine/support/held_signals_test.cpp
    engine/support/support_test.cpp
    engine/support/gain_curve_test.cpp
    engine/tracks/alignment_reader_test.cpp
    helpers/allocation_counter.cpp
    models/auditory/auditory_test.cpp
    models/dsp/high_pass_test.cpp
    models/dsp/vector_ops_test.cpp
    models/dynamics/dynamics_test.cpp
    models/energy/programme_meter_test.cpp
    models/loudness_model_test.cpp)
target_link_libraries(poise_tests PRIVATE poise_stage_simulator Poise::models Poise::engine ${CMAKE_DL_LIBS})
add_dependencies(poise_tests poise)

if(TARGET poise-live)
    target_sources(poise_tests PRIVATE
        acceptance/live_test.cpp
        app/control/autosave_test.cpp
        app/control/recovery_file_test.cpp
        app/control/web_parts_test.cpp
        app/control/web_remote_test.cpp
        app/live/view_test.cpp
        app/remote/desk_panel_test.cpp
        app/remote/desk_settings_test.cpp
        app/remote/desk_test.cpp
        app/remote/osc_test.cpp)
    target_link_libraries(poise_tests PRIVATE poise_stage)
    add_dependencies(poise_tests poise-live)
    add_subdirectory(fuzz)

    add_library(poise_mock_card MODULE helpers/mock_card.cpp)
    set_target_properties(poise_mock_card PROPERTIES LIBRARY_OUTPUT_DIRECTORY "$<TARGET_FILE_DIR:poise>")
    target_link_libraries(poise_mock_card PRIVATE PkgConfig::ALSA)
    target_sources(poise_tests PRIVATE app/device/alsa_test.cpp app/device/pipewire_test.cpp
        app/device/sample_coding_test.cpp)
    add_dependencies(poise_tests poise_mock_card)
endif()

if(TARGET poise-app)
    target_sources(poise_tests PRIVATE
        app/strips/strip_selection_test.cpp
        app/strips/typed_values_test.cpp
        app/studio/groups_test.cpp
        app/studio/returns_test.cpp
        app/studio/song_test.cpp
        app/studio/stage_test.cpp
        app/studio/studio_test.cpp
        app/studio/transport_test.cpp)
    target_link_libraries(poise_tests PRIVATE poise_strips poise_studio)
    add_dependencies(poise_tests poise-app)

    add_executable(poise_window_tests app/gui/controls_test.cpp app/gui/hosts_test.cpp app/gui/lv2_host.cpp
        app/gui/plugin_test.cpp app/gui/stems_page_test.cpp app/gui/vst3_bus_host.cpp helpers/allocation_counter.cpp)
    target_include_directories(poise_window_tests SYSTEM PRIVATE
        "${JUCE_MODULES}/juce_audio_processors/format_types/VST3_SDK")
    poise_unify(poise_window_tests)
    target_compile_definitions(poise_window_tests PRIVATE POISE_PYTHON="${POISE_PYTHON}"
        POISE_PLUGINS_DIR="${PROJECT_BINARY_DIR}/plugins")
    target_link_libraries(poise_window_tests PRIVATE poise_test_helpers poise_desktop poise_insert PkgConfig::LILV)
    add_dependencies(poise_window_tests poise_plugin_All)
    set(suites ControlsTest StemsPageTest PluginTest Lv2Host)
    if(NOT CMAKE_CXX_FLAGS MATCHES "sanitize") # Python cannot load a plug-in that needs a sanitizer.
        list(APPEND suites Vst3Host)
    endif()
    foreach(suite IN LISTS suites)
        add_test(NAME Gui.${suite} COMMAND xvfb-run -a $<TARGET_FILE:poise_window_tests> --gtest_filter=${suite}.*)
        set_tests_properties(Gui.${suite} PROPERTIES RESOURCE_LOCK display)
    endforeach()

    add_executable(poise_app_bench bench/app/playback.cpp)
    target_link_libraries(poise_app_bench PRIVATE poise_studio)
endif()

poise_unify(poise_tests)
include(GoogleTest)
gtest_discover_tests(poise_tests DISCOVERY_MODE PRE_TEST TEST_FILTER -JackTest.*)
# A machine can run only eight JACK servers, and the Python tests start some too.
gtest_discover_tests(poise_tests DISCOVERY_MODE PRE_TEST TEST_FILTER JackTest.* PROPERTIES RESOURCE_LOCK jack COST 50)

# These read what Poise writes with other people's programs.
file(GLOB subjects CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/acceptance/python" acceptance/python/test_*.py)
list(TRANSFORM subjects REPLACE "^test_(.*)\\.py$" "\\1")
set(environment "POISE_PROGRAM=$<TARGET_FILE:poise>" "POISE_SHARED_DIR=${POISE_SHARED_DIR}")
if(TARGET poise_python)
    list(APPEND environment "PYTHONPATH=${PROJECT_BINARY_DIR}/python")
else()
    list(FILTER subjects EXCLUDE REGEX "^package_")
endif()
if(CMAKE_CXX_FLAGS MATCHES "sanitize")
    list(APPEND environment POISE_SANITIZED=1)
    list(REMOVE_ITEM subjects install)
endif()
if(NOT TARGET poise-app)
    list(REMOVE_ITEM subjects window)
endif()
foreach(subject IN LISTS subjects)
    add_test(NAME Python.${subject}
        COMMAND "${POISE_PYTHON}" -m pytest -q -rs -p no:cacheprovider "${CMAKE_CURRENT_SOURCE_DIR}/acceptance/python/test_${subject}.py")
    set_tests_properties(Python.${subject} PROPERTIES COST 100 ENVIRONMENT "${environment}")
endforeach()

# The live core and the player are compiled again under ThreadSanitizer, so that every test run looks for races.
if(NOT CMAKE_CXX_FLAGS MATCHES "sanitize=address")
    get_target_property(live_sources poise_core SOURCES)
    list(FILTER live_sources INCLUDE REGEX "^(live|playback)/")
    list(TRANSFORM live_sources PREPEND "${PROJECT_SOURCE_DIR}/engine/")
    add_executable(poise_thread_tests engine/live/threads_test.cpp ${live_sources})
    set_target_properties(poise_thread_tests PROPERTIES UNITY_BUILD ${POISE_UNITY} UNITY_BUILD_BATCH_SIZE 0)
    target_compile_options(poise_thread_tests PRIVATE -fsanitize=thread)
    target_link_options(poise_thread_tests PRIVATE -fsanitize=thread)
    target_link_libraries(poise_thread_tests PRIVATE poise_test_helpers)
    add_test(NAME Threads.DoNotRace COMMAND poise_thread_tests)
endif()

add_executable(poise_live_bench bench/live_core.cpp)
# It takes in all of the core and nothing else, so it fails to link if the core comes to need another library.
target_link_libraries(poise_live_bench PRIVATE "$<LINK_LIBRARY:WHOLE_ARCHIVE,poise_core>")

add_executable(poise_stage_bench bench/stage/tables.cpp)
target_link_libraries(poise_stage_bench PRIVATE poise_stage_simulator)

add_executable(poise_sound_cues EXCLUDE_FROM_ALL "${PROJECT_SOURCE_DIR}/assets/training/sound_roles/print_cues.cpp")
target_link_libraries(poise_sound_cues PRIVATE poise_core)
