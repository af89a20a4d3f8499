# Four libraries, each of which uses only those before it. beltscan::beltscan is all of them in one archive.
set(beltscan_core_only ${BELTSCAN_CORE_ONLY})
include(dependencies.cmake)

function(beltscan_publish target name)
  add_library(beltscan::${name} ALIAS ${target})
  set_target_properties(${target} PROPERTIES
    EXPORT_NAME ${name} LINKER_LANGUAGE CXX POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PUBLIC
    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
endfunction()

function(beltscan_group name)
  cmake_parse_arguments(PARSE_ARGV 1 group "" ABOVE LINKS)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.cpp)
  add_library(beltscan_${name} STATIC ${sources})
  beltscan_publish(beltscan_${name} ${name})
  # Each symbology has its own kPatterns, and each search its own kBeamWidth.
  beltscan_join_by_folder(beltscan_${name} "/core/(symbology|recover)/[^/]*$")
  target_include_directories(beltscan_${name} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  # The kernels need vectors of a size that is known when compiling, which SVE's is not.
  target_compile_definitions(beltscan_${name} PRIVATE HWY_COMPILE_ALL_ATTAINABLE
    "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128)")
  target_link_libraries(beltscan_${name} PUBLIC ${group_ABOVE} PRIVATE ${group_LINKS})
  set(objects ${objects} $<TARGET_OBJECTS:beltscan_${name}> PARENT_SCOPE)
  set(links ${links} ${group_LINKS} PARENT_SCOPE)
endfunction()

beltscan_group(core LINKS fmt::fmt PkgConfig::beltscan_hwy)
set_source_files_properties(core/version.cpp PROPERTIES COMPILE_DEFINITIONS BELTSCAN_VERSION="${PROJECT_VERSION}")
# Unoptimised, these kernels take much of the tests' time. So a build for the sanitizers makes an exception for them.
# It also leaves out ASan's check of scopes, which keeps their vectors out of registers. A precompiled header would
# bring its own level of optimisation back.
if(BELTSCAN_KERNEL_FLAGS)
  set_source_files_properties(core/recover/kernels.cpp core/recover/patch_kernels.cpp core/scan/kernels.cpp
    PROPERTIES COMPILE_OPTIONS "${BELTSCAN_KERNEL_FLAGS}" SKIP_PRECOMPILE_HEADERS ON)
endif()
if(BELTSCAN_PRECOMPILE)
  target_precompile_headers(beltscan_core PRIVATE <algorithm> <array> <cmath> <functional> <memory> <numeric>
    <optional> <span> <string> <vector>)
endif()

if(NOT BELTSCAN_CORE_ONLY)
  find_package(nlohmann_json REQUIRED)
  find_path(beltscan_xxhash_folder xxhash.h REQUIRED)
  set(json $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
  beltscan_group(media ABOVE beltscan_core LINKS fmt::fmt PkgConfig::beltscan_hwy JPEG::JPEG TIFF::TIFF
    LibArchive::LibArchive ZLIB::ZLIB ${CMAKE_DL_LIBS} PkgConfig::beltscan_spng PkgConfig::beltscan_deflate
    PkgConfig::beltscan_turbojpeg)
  target_include_directories(beltscan_media SYSTEM PRIVATE ${beltscan_xxhash_folder})
  set(module_folder lib/beltscan)
  set_source_files_properties(media/video/load_module.cpp PROPERTIES
    COMPILE_DEFINITIONS "BELTSCAN_PREFIX=\"${CMAKE_INSTALL_PREFIX}\";BELTSCAN_MODULE_FOLDER=\"${module_folder}\"")
  add_subdirectory(video)
  find_package(Eigen3 3.4 REQUIRED NO_MODULE)
  beltscan_group(batch ABOVE beltscan_media LINKS fmt::fmt PkgConfig::beltscan_hwy TBB::tbb Threads::Threads ${json}
    $<BUILD_INTERFACE:Eigen3::Eigen>)
  # Eigen's vector code orders and fuses its sums differently on each processor.
  target_compile_definitions(beltscan_batch PRIVATE EIGEN_DONT_VECTORIZE)
  beltscan_group(lab ABOVE beltscan_batch LINKS fmt::fmt TBB::tbb PkgConfig::beltscan_spng ${beltscan_zint_library} ${json})

  add_library(beltscan STATIC ${objects})
  beltscan_publish(beltscan beltscan)
  list(REMOVE_DUPLICATES links)
  target_link_libraries(beltscan PRIVATE ${links})
endif()

if(PROJECT_IS_TOP_LEVEL)
  include(CMakePackageConfigHelpers)
  set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/beltscan)
  write_basic_package_version_file(beltscan-config-version.cmake COMPATIBILITY AnyNewerVersion)
  install(TARGETS beltscan_core EXPORT beltscan-core-targets)
  install(EXPORT beltscan-core-targets NAMESPACE beltscan:: DESTINATION ${package_folder})
  if(NOT BELTSCAN_CORE_ONLY)
    install(TARGETS beltscan beltscan_media beltscan_batch beltscan_lab EXPORT beltscan-targets)
    install(EXPORT beltscan-targets NAMESPACE beltscan:: DESTINATION ${package_folder})
  endif()
  install(DIRECTORY include/beltscan TYPE INCLUDE)
  install(FILES beltscan-config.cmake dependencies.cmake ${CMAKE_CURRENT_BINARY_DIR}/beltscan-config-version.cmake
          DESTINATION ${package_folder})
endif()
