# The Python package, importable from python/ in the build folder. Without pybind11 all else is built.
find_package(Python 3.11 COMPONENTS Interpreter Development.Module QUIET)
if(Python_FOUND)
  find_package(pybind11 CONFIG QUIET)
endif()
if(NOT pybind11_FOUND)
  if(BELTSCAN_PYTHON STREQUAL REQUIRED)
    message(FATAL_ERROR "The Python module needs Python 3.11 or later, with python3-dev and pybind11-dev.")
  endif()
  return()
endif()

set(package ${PROJECT_BINARY_DIR}/python/beltscan)
Python_add_library(beltscan_python MODULE WITH_SOABI module.cpp frame_stream.cpp)
set_target_properties(beltscan_python PROPERTIES OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY ${package}
  CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON SKIP_BUILD_RPATH ON)
target_link_libraries(beltscan_python PRIVATE beltscan::lab pybind11::headers)

file(GLOB files CONFIGURE_DEPENDS beltscan/*.py beltscan/*.pyi beltscan/py.typed)
file(MAKE_DIRECTORY ${package})
foreach(file ${files})
  configure_file(${file} ${package}/ COPYONLY)
endforeach()
if(TARGET beltscan_video)
  add_custom_command(OUTPUT ${package}/beltscan-video.so DEPENDS beltscan_video
    COMMAND ${CMAKE_COMMAND} -E copy $<TARGET_FILE:beltscan_video> ${package})
  add_custom_target(beltscan_python_video DEPENDS ${package}/beltscan-video.so)
  add_dependencies(beltscan_python beltscan_python_video)
endif()
