# A user's project, which tests/install.sh builds against the installed package.
cmake_minimum_required(VERSION 3.25)
project(released LANGUAGES CXX)

if(CORE_ONLY)
  find_package(beltscan REQUIRED COMPONENTS core)
  add_executable(program core_only.cpp)
  target_link_libraries(program PRIVATE beltscan::core)
else()
  find_package(beltscan 0.1 REQUIRED)
  add_executable(program program.cpp)
  target_link_libraries(program PRIVATE beltscan::beltscan)
endif()
