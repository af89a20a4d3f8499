cmake_minimum_required(VERSION 3.25)
project(beltscan VERSION 0.2.0 LANGUAGES CXX
        DESCRIPTION "Batch reader of linear barcodes in conveyor camera frames")

option(BELTSCAN_CORE_ONLY "Build only beltscan::core, which reads a caller's pixels" OFF)
option(BELTSCAN_PROGRAM "Build the beltscan program" ${PROJECT_IS_TOP_LEVEL})
set(BELTSCAN_PYTHON ${PROJECT_IS_TOP_LEVEL} CACHE STRING "Build the Python module: ON (if it can be), REQUIRED or OFF")
option(BELTSCAN_TESTS "Build the tests" OFF)
option(BELTSCAN_FUZZ "Build the fuzzer, with Clang" OFF)
option(BELTSCAN_BENCHMARKS "Build the benchmarks" OFF)
option(BELTSCAN_PRECOMPILE "Precompile the usual headers, which clang-tidy then cannot read" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
# A fused multiply-add rounds differently, and results must not depend on the instruction set.
add_compile_options(-Wall -Wextra -Wshadow -ffp-contract=off -fno-math-errno)

if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options(-Wno-restrict)  # GCC 12 raises it falsely inside std::string
endif()

function(beltscan_precompile target)
  if(BELTSCAN_PRECOMPILE)
    target_precompile_headers(${target} PRIVATE <algorithm> <array> <cmath> <functional> <map> <memory> <numeric>
      <optional> <span> <string> <vector> ${ARGN})
  endif()
endfunction()

include(GNUInstallDirs)
add_subdirectory(engine)
if(BELTSCAN_PROGRAM AND NOT BELTSCAN_CORE_ONLY)
  add_subdirectory(tools/cli)
  add_subdirectory(tools/packaging)
endif()
if(BELTSCAN_PYTHON AND NOT BELTSCAN_CORE_ONLY)
  add_subdirectory(tools/python)
endif()
if(BELTSCAN_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(BELTSCAN_FUZZ)
  add_subdirectory(tests/fuzz)
endif()
if(BELTSCAN_BENCHMARKS)
  add_subdirectory(bench)
endif()
