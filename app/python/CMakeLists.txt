# The package poise. pip builds it through pyproject.toml. In any other build it is put together in build/python.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND "${Python_EXECUTABLE}" -m nanobind --cmake_dir
    OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

set_directory_properties(PROPERTIES COMPILE_OPTIONS "") # Poise's warnings are not for nanobind's own sources.
nanobind_add_module(poise_python NB_SUPPRESS_WARNINGS calls.cpp keywords.cpp live_mixer.cpp module.cpp settings.cpp values.cpp)
get_directory_property(options DIRECTORY "${PROJECT_SOURCE_DIR}" COMPILE_OPTIONS)
target_compile_options(poise_python PRIVATE ${options})
target_compile_definitions(poise_python PRIVATE POISE_VERSION="${PROJECT_VERSION}")
target_include_directories(poise_python PRIVATE "${PROJECT_SOURCE_DIR}")
target_link_libraries(poise_python PRIVATE Poise::engine)
set(package "${PROJECT_BINARY_DIR}/python/poise")
set_target_properties(poise_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY "${package}"
    INSTALL_RPATH "$ORIGIN" UNITY_BUILD ${POISE_UNITY})

if(SKBUILD)
    install(TARGETS poise_python poise_public_engine LIBRARY DESTINATION poise COMPONENT python
        FILE_SET HEADERS COMPONENT dev)
    install(TARGETS poise DESTINATION "${SKBUILD_SCRIPTS_DIR}" COMPONENT python)
    return()
endif()

file(GLOB modules CONFIGURE_DEPENDS poise/*.py poise/*.pyi poise/py.typed)
file(MAKE_DIRECTORY "${package}")
foreach(module IN LISTS modules)
    cmake_path(GET module FILENAME name)
    file(CREATE_LINK "${module}" "${package}/${name}" SYMBOLIC)
endforeach()
