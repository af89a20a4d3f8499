cmake_minimum_required(VERSION 3.25)
project(example LANGUAGES CXX)

if(BELTSCAN_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(beltscan GIT_REPOSITORY ${BELTSCAN_GIT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(beltscan)
else()
  find_package(beltscan REQUIRED)
endif()

add_executable(example example.cpp)
target_link_libraries(example PRIVATE beltscan::beltscan)
