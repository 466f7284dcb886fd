set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_DIRECTORY "${PROJECT_BINARY_DIR}/packages")
set(CPACK_PACKAGE_CONTACT "The Poise project" CACHE STRING "The packages' maintainer")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION sound)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)

# dpkg-shlibdeps finds what is linked. What is loaded on demand is named here. FFmpeg's libraries bring X11 with them,
# so only the app recommends them. unzip has the program that unpacks Deflate64.
string(REGEX MATCH "^[0-9]+" avformat_major "${AVFORMAT_VERSION}")
set(avformat "libavformat${avformat_major}")
set(jack "libjack-jackd2-0 | libjack-0.125")
set(window "fonts-inter, libx11-6, libxcursor1, libxext6, libxinerama1, libxrandr2, libxrender1")

set(CPACK_DEBIAN_CLI_PACKAGE_NAME poise)
set(CPACK_DEBIAN_CLI_DESCRIPTION "The command line: it mixes stems, rides faders live and runs listening tests.")
set(CPACK_DEBIAN_CLI_PACKAGE_DEPENDS unzip)
set(CPACK_DEBIAN_CLI_PACKAGE_SUGGESTS "${avformat}, ${jack}, poise-app, poise-plugins")

set(CPACK_DEBIAN_APP_PACKAGE_NAME poise-app)
set(CPACK_DEBIAN_APP_DESCRIPTION "The desktop app.")
set(CPACK_DEBIAN_APP_PACKAGE_DEPENDS "${window}, unzip")
set(CPACK_DEBIAN_APP_PACKAGE_RECOMMENDS "${avformat}, ${jack}, poise")

set(CPACK_DEBIAN_PLUGINS_PACKAGE_NAME poise-plugins)
set(CPACK_DEBIAN_PLUGINS_DESCRIPTION "The LV2 and VST3 plug-ins.")
set(CPACK_DEBIAN_PLUGINS_PACKAGE_DEPENDS "${window}")

set(CPACK_DEBIAN_LIBRARY_PACKAGE_NAME libpoise${POISE_SOVERSION})
set(CPACK_DEBIAN_LIBRARY_DESCRIPTION "The loudness models and the mixer, as shared libraries.")
set(CPACK_DEBIAN_LIBRARY_PACKAGE_SECTION libs)
set(CPACK_DEBIAN_LIBRARY_PACKAGE_DEPENDS unzip)
set(CPACK_DEBIAN_LIBRARY_PACKAGE_SUGGESTS "${avformat}")

set(CPACK_DEBIAN_DEV_PACKAGE_NAME libpoise-dev)
set(CPACK_DEBIAN_DEV_DESCRIPTION "The libraries' headers and CMake files.")
set(CPACK_DEBIAN_DEV_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_DEV_PACKAGE_DEPENDS "libpoise${POISE_SOVERSION} (= ${PROJECT_VERSION})")

include(CPack)
