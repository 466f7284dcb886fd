add_library(poise_cli STATIC
    cli/analyse_command.cpp
    cli/analysis_json.cpp
    cli/analysis_report.cpp
    cli/balance_command.cpp
    cli/batch_command.cpp
    cli/batch_record.cpp
    cli/child_processes.cpp
    cli/command.cpp
    cli/command_line.cpp
    cli/console.cpp
    cli/delimit_command.cpp
    cli/demo_command.cpp
    cli/evaluate_command.cpp
    cli/home_folder.cpp
    cli/list_commands.cpp
    cli/listen_commands.cpp
    cli/listening_flags.cpp
    cli/live_session.cpp
    cli/match_command.cpp
    cli/measure_command.cpp
    cli/measure_report.cpp
    cli/meter_flags.cpp
    cli/mix_command.cpp
    cli/mix_report.cpp
    cli/mixing_flags.cpp
    cli/options.cpp
    cli/program.cpp
    cli/rehearse_command.cpp
    cli/show_report.cpp
    cli/table.cpp
    web/bounded_server.cpp
    web/request_head.cpp
    web/test_server.cpp)
poise_unify(poise_cli)
target_compile_definitions(poise_cli PRIVATE POISE_VERSION="${PROJECT_VERSION}")
target_link_libraries(poise_cli PUBLIC poise_listening PRIVATE Boost::headers CLI11::CLI11)

add_executable(poise cli/main.cpp)
target_link_libraries(poise PRIVATE poise_cli)

if(NOT POISE_HAS_LIVE_LIBRARIES)
    return()
endif()

add_library(poise_juce STATIC)
foreach(module core events audio_basics audio_devices)
    file(GLOB units "${JUCE_MODULES}/juce_${module}/juce_${module}*.cpp") # JUCE 8 splits some modules.
    target_sources(poise_juce PRIVATE ${units})
endforeach()
target_include_directories(poise_juce SYSTEM PUBLIC "${JUCE_MODULES}" ${JACK_INCLUDE_DIRS})
target_compile_definitions(poise_juce PUBLIC JUCE_GLOBAL_MODULE_SETTINGS_INCLUDED=1
    JUCE_USE_CURL=0 JUCE_MODAL_LOOPS_PERMITTED=1 JUCE_JACK=1 JUCE_JACK_CLIENT_NAME="poise" NDEBUG)
target_compile_options(poise_juce PRIVATE -w -O1)
target_link_libraries(poise_juce PUBLIC PkgConfig::ALSA PkgConfig::ZLIB ${CMAKE_DL_LIBS})

add_library(poise_device STATIC
    device/alsa_device.cpp
    device/alsa_list.cpp
    device/alsa_pcm.cpp
    device/audio_device.cpp
    device/device_choice.cpp
    device/jack_device.cpp
    device/rig.cpp)
poise_unify(poise_device)
target_link_libraries(poise_device PUBLIC poise_core PRIVATE poise_juce PkgConfig::ALSA)

add_library(poise_control STATIC
    control/autosave.cpp
    control/autosave_files.cpp
    control/parameter_table.cpp
    control/recovery_file.cpp
    control/running_show.cpp
    control/session_lock.cpp
    control/show_parameters.cpp
    remote/desk_connection.cpp
    remote/desk_fader.cpp
    remote/desk_link.cpp
    remote/desk_pairs.cpp
    remote/desk_review.cpp
    remote/desk_routing.cpp
    remote/desk_settings.cpp
    remote/desk_strip.cpp
    remote/desk_track.cpp
    remote/osc_packet.cpp
    remote/osc_server.cpp
    remote/osc_socket.cpp
    web/show/connected_pages.cpp
    web/show/message_log.cpp
    web/show/own_address.cpp
    web/show/page_admission.cpp
    web/show/page_commands.cpp
    web/show/page_hello.cpp
    web/show/page_keys.cpp
    web/show/page_message.cpp
    web/show/page_rights.cpp
    web/show/page_routes.cpp
    web/show/page_server.cpp
    web/show/qr_code.cpp
    web/show/value_feed.cpp
    web/show/web_remote.cpp)
poise_unify(poise_control)
target_link_libraries(poise_control PUBLIC poise_device poise_listening PkgConfig::LIBLO
    PRIVATE Boost::headers PkgConfig::CRYPTO PkgConfig::QRENCODE)

add_library(poise_stage STATIC
    live/background_output.cpp
    live/channel_table.cpp
    live/earlier_show.cpp
    live/link_page.cpp
    live/live_run.cpp
    live/report.cpp
    live/screen.cpp
    live/show_flags.cpp
    live/signals.cpp
    live/terminal.cpp
    live/view.cpp
    live/view_keys.cpp)
poise_unify(poise_stage)
target_link_libraries(poise_stage PUBLIC poise_cli poise_control)

add_executable(poise-live live/main.cpp)
target_link_libraries(poise-live PRIVATE poise_stage)

include(windows.cmake)
