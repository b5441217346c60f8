# Readers that need a large, optional library. Each is loaded on demand: see adapters/files/module.hpp.

add_custom_target(twoscale_readers)
add_dependencies(twoscale_command twoscale_readers)

# Builds adapters/NAME/module/*.cpp as twoscale/NAME.so beside the library, if its option is on and LIBRARY is found.
function(twoscale_module name library header)
  string(TOUPPER ${name} upper)
  option(TWOSCALE_${upper} "Build the reader that needs lib${library}, if that is found" ON)
  file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/adapters/${name}/module/*.cpp)
  find_library(${upper}_LIBRARY ${library})
  find_path(${upper}_HEADERS ${header} PATH_SUFFIXES ${library})
  if(NOT (sources AND TWOSCALE_${upper} AND ${upper}_LIBRARY AND ${upper}_HEADERS))
    message(STATUS "Building without lib${library}")
    file(REMOVE ${CMAKE_LIBRARY_OUTPUT_DIRECTORY}/twoscale/${name}.so)
    return()
  endif()
  add_library(twoscale_${name} MODULE ${sources})
  target_include_directories(twoscale_${name} SYSTEM PRIVATE ${${upper}_HEADERS})
  target_link_libraries(twoscale_${name} PRIVATE twoscale fmt::fmt ${${upper}_LIBRARY})
  set_target_properties(twoscale_${name} PROPERTIES PREFIX "" OUTPUT_NAME ${name}
    LIBRARY_OUTPUT_DIRECTORY ${CMAKE_LIBRARY_OUTPUT_DIRECTORY}/twoscale INSTALL_RPATH "$ORIGIN/.." INSTALL_RPATH_USE_LINK_PATH ON)
  add_dependencies(twoscale_readers twoscale_${name})
  install(TARGETS twoscale_${name} LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}/twoscale)
endfunction()

twoscale_module(grib eccodes eccodes.h)
twoscale_module(gdal gdal gdal.h)
