# Compiles the data files into the program, so that it runs from anywhere with nothing beside it.
file(GLOB live_files CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" live/*)
set(asset_files
    ${live_files}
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
