find_package(GTest REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
include(GoogleTest)

set(BELTSCAN_TEST_FILES */*_test.cpp CACHE STRING "Which tests to build")
file(GLOB sources CONFIGURE_DEPENDS *.cpp ${BELTSCAN_TEST_FILES} fuzz/*targets.cpp)
add_executable(beltscan_tests ${sources})
beltscan_join_by_folder(beltscan_tests)
target_include_directories(beltscan_tests PRIVATE ${PROJECT_SOURCE_DIR}/engine ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(beltscan_tests PRIVATE
  BELTSCAN_PROGRAM="$<TARGET_FILE:beltscan_program>" BELTSCAN_SOURCE="${PROJECT_SOURCE_DIR}")
# The tests' own code is not worth the time that optimising it takes, except for the drawing of their frames.
target_compile_options(beltscan_tests PRIVATE -O0)
set_source_files_properties(canvas.cpp PROPERTIES COMPILE_OPTIONS -O2)
target_link_libraries(beltscan_tests PRIVATE
  beltscan::beltscan GTest::gtest_main fmt::fmt nlohmann_json::nlohmann_json)
add_dependencies(beltscan_tests beltscan_program)
gtest_discover_tests(beltscan_tests DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES PROPERTIES TIMEOUT 300)
add_test(NAME Layers.NoIncludeRunsBackwards COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/layers.sh)
# Only in the full build: a sanitized library does not link into other programs.
if(BELTSCAN_BENCHMARKS)
  add_test(NAME Benchmarks.RunAndCompare
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/benchmarks.sh ${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
  # Debian's own Python is the one that has its NumPy, PIL and pytest.
  add_test(NAME Python.Module COMMAND /usr/bin/python3 -B -m pytest --quiet ${CMAKE_CURRENT_SOURCE_DIR}/python)
  set_tests_properties(Python.Module PROPERTIES
    ENVIRONMENT "PYTHONPATH=${PROJECT_BINARY_DIR}/python;BELTSCAN_BUILD=${PROJECT_BINARY_DIR}")
  add_test(NAME Install.PackageAndExample COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/install.sh ${PROJECT_BINARY_DIR})
  add_test(NAME Manual.ShowsWhatItsCommandsPrint WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/manual.sh $<TARGET_FILE:beltscan_program> README.md docs/walkthrough.md)
endif()
