find_package(CLI11 REQUIRED)

add_executable(poise
    cli/balance_command.cpp
    cli/command_line.cpp
    cli/console.cpp
    cli/demo_command.cpp
    cli/list_commands.cpp
    cli/main.cpp
    cli/measure_command.cpp
    cli/mix_command.cpp
    cli/mix_report.cpp
    cli/options.cpp
    cli/table.cpp)
target_compile_definitions(poise PRIVATE POISE_VERSION="${PROJECT_VERSION}")
target_link_libraries(poise PRIVATE poise_engine CLI11::CLI11)
