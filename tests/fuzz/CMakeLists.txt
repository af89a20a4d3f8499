add_executable(beltscan_fuzz main.cpp targets.cpp media_targets.cpp reader_targets.cpp)
target_include_directories(beltscan_fuzz PRIVATE ${PROJECT_SOURCE_DIR}/engine)
target_link_libraries(beltscan_fuzz PRIVATE beltscan::beltscan)
target_link_options(beltscan_fuzz PRIVATE -fsanitize=fuzzer)
# The reader compares no magic numbers, and tracing its comparisons would take most of the time.
target_compile_options(beltscan_core PRIVATE -fno-sanitize-coverage=trace-cmp)
