include(dependencies.cmake)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(nlohmann_json REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS */*.cpp)
add_library(beltscan STATIC ${sources})
add_library(beltscan::beltscan ALIAS beltscan)
set_target_properties(beltscan PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
target_compile_features(beltscan PUBLIC cxx_std_20)
target_include_directories(beltscan
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
  PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(beltscan PRIVATE
  BELTSCAN_VERSION="${PROJECT_VERSION}" HWY_COMPILE_ALL_ATTAINABLE HWY_DISABLED_TARGETS=HWY_SSSE3)
target_link_libraries(beltscan PRIVATE
  TBB::tbb JPEG::JPEG TIFF::TIFF LibArchive::LibArchive fmt::fmt PkgConfig::beltscan_hwy PkgConfig::beltscan_spng
  PkgConfig::beltscan_turbojpeg ${beltscan_zint_library}
  $<BUILD_INTERFACE:Eigen3::Eigen> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

if(PROJECT_IS_TOP_LEVEL)
  include(CMakePackageConfigHelpers)
  set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/beltscan)
  write_basic_package_version_file(beltscan-config-version.cmake COMPATIBILITY AnyNewerVersion)
  install(TARGETS beltscan EXPORT beltscan-targets)
  install(EXPORT beltscan-targets NAMESPACE beltscan:: DESTINATION ${package_folder})
  install(DIRECTORY include/beltscan TYPE INCLUDE)
  install(FILES beltscan-config.cmake dependencies.cmake ${CMAKE_CURRENT_BINARY_DIR}/beltscan-config-version.cmake
          DESTINATION ${package_folder})
endif()
