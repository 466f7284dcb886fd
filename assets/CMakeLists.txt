# Compiles the data files into the program, so that it runs from anywhere with nothing beside it.
set(asset_files
    delimiter.safetensors
    high_pass.json
    listen/choice.js
    listen/index.html
    listen/main.js
    listen/matching.js
    listen/page.js
    listen/player.js
    listen/questionnaire.js
    listen/rating.js
    listen/server.js
    listen/style.css
    listen/texts.js
    listen/texts.json
    listen/training.js
    listen/transport.js
    listen/welcome.js
    live/channel_sheet.js
    live/check_view.js
    live/commands.js
    live/connection.js
    live/controls.css
    live/controls.js
    live/dialogs.js
    live/dom.js
    live/double_tap.js
    live/drag.js
    live/frame.css
    live/freeze.js
    live/groups_view.js
    live/header.js
    live/icon.svg
    live/index.html
    live/links.js
    live/main.js
    live/mix_view.js
    live/monitor_view.js
    live/scales.js
    live/scenes_view.js
    live/screen.js
    live/show.js
    live/show_view.js
    live/slider.js
    live/status.js
    live/values.js
    live/views.css
    live/warnings.js
    live/words.js
    music_names.json
    plans/mixes.json
    report/player.js
    report/style.css
    role_translations.json
    roles.json
    sound_roles.json
    templates/band.json
    templates/equal.json
    templates/instrumental.json
    templates/speech.json
    templates/vocal-forward.json)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${asset_files})

set(entries "")
foreach(name IN LISTS asset_files)
    file(READ "${name}" hex HEX)
    string(REGEX REPLACE "(..)" "\\\\x\\1" escaped "${hex}")
    string(APPEND entries "        Asset{\"${name}\", \"${escaped}\"sv},\n")
endforeach()
configure_file(embedded.cpp.in embedded.cpp @ONLY)

add_library(poise_assets OBJECT "${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp")
target_compile_options(poise_assets PRIVATE -Wno-overlength-strings)
target_include_directories(poise_assets PRIVATE "${PROJECT_SOURCE_DIR}")
