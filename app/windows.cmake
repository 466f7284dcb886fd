# The desktop app and the plug-in.
if(NOT POISE_HAS_WINDOW_LIBRARIES)
    return()
endif()

# JUCE would compile its modules again for every target. Here each is compiled once.
foreach(module core events audio_basics data_structures graphics gui_basics gui_extra audio_processors)
    set_property(TARGET juce_${module} PROPERTY INTERFACE_SOURCES "")
endforeach()

add_library(poise_juce_gui STATIC)
foreach(module data_structures graphics gui_basics)
    file(GLOB units "${JUCE_MODULES}/juce_${module}/juce_${module}*.c*") # JUCE 8 keeps its text shaping apart.
    target_sources(poise_juce_gui PRIVATE ${units})
endforeach()
target_compile_definitions(poise_juce_gui PUBLIC JUCE_WEB_BROWSER=0 JUCE_DISPLAY_SPLASH_SCREEN=0
    JUCE_MODULE_AVAILABLE_juce_graphics=1 JUCE_MODULE_AVAILABLE_juce_gui_basics=1)
target_compile_options(poise_juce_gui PRIVATE -w -O1)
target_link_libraries(poise_juce_gui PUBLIC poise_juce PkgConfig::FONTCONFIG PkgConfig::FREETYPE PkgConfig::JPEG
    PkgConfig::PNG)

add_library(poise_juce_hosted STATIC)
foreach(module gui_extra audio_processors)
    target_sources(poise_juce_hosted PRIVATE "${JUCE_MODULES}/juce_${module}/juce_${module}.cpp")
endforeach()
target_compile_definitions(poise_juce_hosted PUBLIC JUCE_VST3_CAN_REPLACE_VST2=0)
target_compile_options(poise_juce_hosted PRIVATE -w -O1)
target_link_libraries(poise_juce_hosted PUBLIC poise_juce_gui)

add_library(poise_studio STATIC
    studio/app_state.cpp
    studio/background.cpp
    studio/export_choices.cpp
    studio/group_fader.cpp
    studio/meters.cpp
    studio/mix_preview.cpp
    studio/song.cpp
    studio/song_edits.cpp
    studio/song_view.cpp
    studio/stage.cpp
    studio/stage_desk.cpp
    studio/stage_edits.cpp
    studio/stage_setup.cpp
    studio/stage_web.cpp
    studio/studio.cpp
    studio/transport.cpp)
poise_unify(poise_studio)
target_link_libraries(poise_studio PUBLIC poise_control)

add_library(poise_strips STATIC strips/strip_selection.cpp strips/typed_values.cpp)
poise_unify(poise_strips)
target_link_libraries(poise_strips PUBLIC poise_core)

add_library(poise_ui STATIC
    ui/bar.cpp
    ui/controls.cpp
    ui/group_strip.cpp
    ui/strip.cpp
    ui/strip_layout.cpp
    ui/strip_list.cpp
    ui/surface.cpp
    ui/theme.cpp
    ui/value_editor.cpp)
poise_unify(poise_ui)
target_compile_options(poise_ui PUBLIC -O1) # JUCE does the drawing.
target_link_libraries(poise_ui PUBLIC poise_strips poise_juce_gui)

add_library(poise_desktop STATIC
    desktop/export_form.cpp
    desktop/drawers/channel_drawer.cpp
    desktop/drawers/desk_drawer.cpp
    desktop/drawers/drawer.cpp
    desktop/drawers/drawer_row.cpp
    desktop/drawers/groups_drawer.cpp
    desktop/drawers/phones_drawer.cpp
    desktop/drawers/record_drawer.cpp
    desktop/drawers/scenes_drawer.cpp
    desktop/drawers/stream_drawer.cpp
    desktop/live_page.cpp
    desktop/main_view.cpp
    desktop/panels.cpp
    desktop/prompts.cpp
    desktop/ruler.cpp
    desktop/settings_bar.cpp
    desktop/sheet.cpp
    desktop/status_bar.cpp
    desktop/stems_page.cpp
    desktop/welcome_page.cpp)
poise_unify(poise_desktop)
target_link_libraries(poise_desktop PUBLIC poise_ui poise_studio)

add_executable(poise-app desktop/main.cpp)
target_compile_definitions(poise-app PRIVATE POISE_VERSION="${PROJECT_VERSION}")
target_link_libraries(poise-app PRIVATE poise_desktop)

add_library(poise_insert STATIC plugin/channel_order.cpp plugin/editor.cpp plugin/insert.cpp plugin/insert_state.cpp
    plugin/parameters.cpp plugin/processor.cpp)
poise_unify(poise_insert)
target_link_libraries(poise_insert PUBLIC poise_ui poise_juce_hosted)

# Hosts know the plug-in by these codes and this URI, so they can never change.
set(plugin_uri "urn:poise:mixer")
juce_add_plugin(poise_plugin PRODUCT_NAME Poise COMPANY_NAME Poise PLUGIN_MANUFACTURER_CODE Pois PLUGIN_CODE Mixr
    VST3_AUTO_MANIFEST FALSE # JUCE 8 would look for the plug-in in its own folder. Hosts do not need the manifest.
    FORMATS LV2 VST3 VST3_CATEGORIES Fx Dynamics LV2URI "https://poise.invalid/mixer")
target_sources(poise_plugin PRIVATE plugin/entry.cpp)
# This overrides LV2URI above, which JUCE 7 accepts only as a web address.
target_compile_definitions(poise_plugin PUBLIC JucePlugin_LV2URI="${plugin_uri}")
set_target_properties(poise_plugin_LV2 PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/plugins/Poise.lv2")
set_target_properties(poise_plugin_VST3 PROPERTIES
    LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/plugins/Poise.vst3/Contents/${CMAKE_SYSTEM_PROCESSOR}-linux")
# In a Debug build JUCE defines _DEBUG here, which lays its classes out otherwise than in the modules above.
target_compile_options(poise_plugin PUBLIC -w -O1 -U_DEBUG)
target_link_libraries(poise_plugin PUBLIC poise_insert juce::juce_audio_processors)
