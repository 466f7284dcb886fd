# What `cmake --install` and CPack take. Each component is a Debian package.
include(CMakePackageConfigHelpers)
set(share "${CMAKE_INSTALL_DATADIR}")

add_executable(poise_describe completions.cpp main.cpp man_page.cpp)
set_target_properties(poise_describe PROPERTIES UNITY_BUILD ${POISE_UNITY})
target_compile_definitions(poise_describe PRIVATE POISE_VERSION="${PROJECT_VERSION}")
target_compile_options(poise_describe PRIVATE -O0)
target_link_libraries(poise_describe PRIVATE poise_cli CLI11::CLI11)
add_custom_command(OUTPUT poise.1.gz poise.bash _poise poise.fish
    COMMAND poise_describe COMMAND gzip -9nf poise.1 DEPENDS poise_describe)
add_custom_target(poise_manual ALL DEPENDS poise.1.gz)
set(made "${CMAKE_CURRENT_BINARY_DIR}")

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME cli)
install(TARGETS poise)
if(TARGET poise-live)
    install(TARGETS poise-live)
    install(FILES poise@.service DESTINATION lib/systemd/system) # systemd looks in lib/, whatever the architecture.
endif()
install(FILES "${made}/poise.1.gz" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(FILES "${made}/poise.bash" DESTINATION "${share}/bash-completion/completions" RENAME poise)
foreach(folder vendor-completions site-functions) # Debian's zsh reads the first in /usr, and the second in /usr/local.
    install(FILES "${made}/_poise" DESTINATION "${share}/zsh/${folder}")
endforeach()
install(FILES "${made}/poise.fish" DESTINATION "${share}/fish/vendor_completions.d")
install(FILES "${PROJECT_SOURCE_DIR}/README.md" "${PROJECT_SOURCE_DIR}/LICENSE" DESTINATION "${share}/doc/poise")
install(DIRECTORY "${PROJECT_SOURCE_DIR}/docs" DESTINATION "${share}/doc/poise")

install(TARGETS poise_public_models poise_public_engine EXPORT PoiseTargets
    LIBRARY COMPONENT library NAMELINK_COMPONENT dev FILE_SET HEADERS COMPONENT dev)
set(cmake_folder "${CMAKE_INSTALL_LIBDIR}/cmake/Poise")
install(EXPORT PoiseTargets NAMESPACE Poise:: DESTINATION "${cmake_folder}" COMPONENT dev)
write_basic_package_version_file(PoiseConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES PoiseConfig.cmake "${made}/PoiseConfigVersion.cmake" DESTINATION "${cmake_folder}" COMPONENT dev)

if(TARGET poise-app)
    install(TARGETS poise-app COMPONENT app)
    install(FILES poise.desktop DESTINATION "${share}/applications" COMPONENT app)
    install(FILES poise.svg DESTINATION "${share}/icons/hicolor/scalable/apps" COMPONENT app)
    install(FILES poise.xml DESTINATION "${share}/mime/packages" COMPONENT app)
    foreach(kind lv2 vst3) # Hosts look in lib/, whatever the architecture.
        install(DIRECTORY "${PROJECT_BINARY_DIR}/plugins/Poise.${kind}" DESTINATION lib/${kind} COMPONENT plugins
            USE_SOURCE_PERMISSIONS)
    endforeach()
endif()

include(debian.cmake)
