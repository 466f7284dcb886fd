# The same targets run under libFuzzer, and on a fixed series of mutations in every test run.
add_executable(poise_fuzz mutation.cpp seeds.cpp targets.cpp)
foreach(source plugin/insert plugin/insert_state remote/osc_packet control/parameter_table control/recovery_file
        control/show_parameters web/show/own_address web/show/page_commands web/show/page_keys web/show/page_message
        web/show/page_rights web/show/page_routes)
    target_sources(poise_fuzz PRIVATE "${PROJECT_SOURCE_DIR}/app/${source}.cpp")
endforeach()
set_target_properties(poise_fuzz PROPERTIES UNITY_BUILD ${POISE_UNITY} UNITY_BUILD_BATCH_SIZE 0)
target_link_libraries(poise_fuzz PRIVATE poise_test_helpers lo PkgConfig::CRYPTO PkgConfig::OGG)

if(CMAKE_CXX_FLAGS MATCHES "fuzzer")
    target_sources(poise_fuzz PRIVATE libfuzzer_entry.cpp)
    target_link_options(poise_fuzz PRIVATE -fsanitize=fuzzer)
else()
    target_sources(poise_fuzz PRIVATE seeded_test.cpp)
    target_compile_options(poise_fuzz PRIVATE -O0)
    add_test(NAME Parsers.SeededMutations COMMAND poise_fuzz)
endif()
