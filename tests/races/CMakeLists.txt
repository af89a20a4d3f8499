add_executable(beltscan_planted_race planted.cpp)
target_include_directories(beltscan_planted_race PRIVATE ${PROJECT_SOURCE_DIR}/engine)
find_package(TBB REQUIRED)
target_link_libraries(beltscan_planted_race PRIVATE beltscan::batch TBB::tbb)
