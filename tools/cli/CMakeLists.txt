find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(Threads REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(beltscan_program ${sources})
beltscan_join_by_folder(beltscan_program)
set_target_properties(beltscan_program PROPERTIES OUTPUT_NAME beltscan)
target_link_libraries(beltscan_program PRIVATE
  beltscan::beltscan CLI11::CLI11 fmt::fmt nlohmann_json::nlohmann_json Threads::Threads)
