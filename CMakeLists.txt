cmake_minimum_required(VERSION 3.22)
project(twoscale VERSION 0.2.0 DESCRIPTION "Two-scale coupling of wind farms and weather models" LANGUAGES C CXX)

option(TWOSCALE_TESTS "Build the tests, the benchmark and the validation program" ${PROJECT_IS_TOP_LEVEL})
option(TWOSCALE_FORTRAN "Build the Fortran module if there is a compiler" ON)
option(TWOSCALE_WERROR "Treat warnings as errors, as .ci/run does" OFF)
option(TWOSCALE_UNITY "Compile each folder as one unit: a whole build is quicker, and one after an edit slower" ON)
option(TWOSCALE_FUZZ "Build the fuzzer, with everything under the sanitizers (Clang only)" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

include(GNUInstallDirs)
include(cmake/dependencies.cmake)

# No fused multiply-adds, so that results do not depend on the processor.
add_compile_options(-Wall -Wextra "$<$<BOOL:${TWOSCALE_WERROR}>:-Werror>"
  "$<$<COMPILE_LANGUAGE:C,CXX>:-Wpedantic;-Wno-missing-field-initializers;-ffp-contract=off;-fno-math-errno>")
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # GCC 12 warns falsely of its own std::string under -O3 (GCC bug 105329), and takes a source file in a
  # folder's unit for a header.
  add_compile_options("$<$<COMPILE_LANGUAGE:CXX>:-Wno-restrict;$<$<BOOL:${TWOSCALE_UNITY}>:-Wno-subobject-linkage>;-fno-semantic-interposition>")
endif()
if(TWOSCALE_FUZZ)
  add_compile_options("$<$<COMPILE_LANGUAGE:C,CXX>:-fsanitize=address,undefined,fuzzer-no-link;-fno-sanitize-recover=all>")
  add_link_options(-fsanitize=address,undefined)
endif()

# Most of a file's compile time goes on headers that its neighbours include too.
function(twoscale_compile_by_folder target)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    get_filename_component(folder ${source} DIRECTORY)
    string(REPLACE "${PROJECT_SOURCE_DIR}/" "" folder "${folder}")
    string(MAKE_C_IDENTIFIER "${folder}" folder)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${TWOSCALE_UNITY} UNITY_BUILD_MODE GROUP)
endfunction()

# Headers are included by their path from the top folder.
include_directories(${PROJECT_SOURCE_DIR})

function(twoscale_folder name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${name}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/plugin/(command|python)/|/adapters/[a-z]+/module/")
  add_library(twoscale_${name} OBJECT ${sources})
  twoscale_compile_by_folder(twoscale_${name})
  target_link_libraries(twoscale_${name} PRIVATE fmt::fmt ${ARGN})
endfunction()

twoscale_folder(coupler Eigen3::Eigen Boost::headers date::date GEOS::geos_c MPI::MPI_C cereal::cereal)
# Unoptimised, the flow model's inner loops would be a hundred times slower, and the tests with them.
set_source_files_properties(coupler/flow/waves.cpp coupler/flow/spectrum.cpp coupler/flow/source.cpp
  PROPERTIES COMPILE_OPTIONS -O3)
set_source_files_properties(coupler/field/kernels.cpp PROPERTIES COMPILE_OPTIONS "-O3;-fno-trapping-math")
twoscale_folder(adapters PkgConfig::NETCDF_CXX PkgConfig::NETCDF hdf5::hdf5 PkgConfig::DEFLATE
  PkgConfig::UDUNITS PkgConfig::PROJ PkgConfig::YAML nlohmann_json::nlohmann_json pugixml::pugixml cereal::cereal
  Boost::headers ICU::uc ICU::i18n csv::csv date::date PkgConfig::XXHASH)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # The date library leaves its seconds unset where it finds none. That file asks for them only where they are.
  set_source_files_properties(adapters/series/dates.cpp PROPERTIES COMPILE_OPTIONS -Wno-maybe-uninitialized)
endif()
twoscale_folder(config PkgConfig::YAML)
twoscale_folder(plugin MPI::MPI_C cereal::cereal)
target_compile_definitions(twoscale_coupler PRIVATE TWOSCALE_VERSION="${PROJECT_VERSION}")

set(hook_files plugin/wrf_hook/files/registry.twoscale plugin/wrf_hook/files/twoscale_hook.inc
  plugin/wrf_hook/files/twoscale_seek.inc plugin/hook/twoscale_column.F90 plugin/api/twoscale.f90)
set(mpas_hook_files plugin/mpas_hook/files/Registry_twoscale.xml plugin/mpas_hook/files/twoscale_mpas.inc)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${hook_files} ${mpas_hook_files})
file(READ plugin/wrf_hook/files/registry.twoscale HOOK_REGISTRY)
file(READ plugin/wrf_hook/files/twoscale_hook.inc HOOK_FORTRAN)
file(READ plugin/wrf_hook/files/twoscale_seek.inc HOOK_SEEK)
file(READ plugin/mpas_hook/files/Registry_twoscale.xml MPAS_REGISTRY)
file(READ plugin/mpas_hook/files/twoscale_mpas.inc MPAS_FORTRAN)
file(READ plugin/hook/twoscale_column.F90 HOOK_COLUMN)
file(READ plugin/api/twoscale.f90 FORTRAN_MODULE)
configure_file(plugin/hook/sources.cpp.in generated/hook_sources.cpp @ONLY)
target_sources(twoscale_plugin PRIVATE ${PROJECT_BINARY_DIR}/generated/hook_sources.cpp)

add_library(twoscale SHARED)
add_library(twoscale::twoscale ALIAS twoscale)
foreach(folder coupler adapters config plugin)
  target_link_libraries(twoscale PRIVATE twoscale_${folder})
endforeach()
target_link_libraries(twoscale PUBLIC MPI::MPI_C PRIVATE ${CMAKE_DL_LIBS})

# The public headers, laid out as they are installed, for programs that link the library from the build folder.
file(GLOB public_headers RELATIVE ${PROJECT_SOURCE_DIR} coupler/theory/*.hpp)
foreach(header IN LISTS public_headers ITEMS coupler/core/error.hpp coupler/core/numbers.hpp)
  configure_file(${header} public/twoscale/${header} COPYONLY)
endforeach()
configure_file(plugin/api/twoscale.hpp public/twoscale/twoscale.hpp COPYONLY)
configure_file(plugin/api/twoscale.h public/twoscale.h COPYONLY)
target_include_directories(twoscale INTERFACE
  $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/public> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(twoscale INTERFACE cxx_std_20)
set_target_properties(twoscale PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

file(GLOB command_sources CONFIGURE_DEPENDS plugin/command/*.cpp)
add_executable(twoscale_command ${command_sources})
twoscale_compile_by_folder(twoscale_command)
target_link_libraries(twoscale_command PRIVATE twoscale fmt::fmt cereal::cereal CLI11::CLI11 nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS})
set_target_properties(twoscale_command PROPERTIES OUTPUT_NAME twoscale)

# These have no inner loops, and compile much sooner so.
target_compile_options(twoscale_plugin PRIVATE $<$<CONFIG:Release>:-O2>)
target_compile_options(twoscale_config PRIVATE $<$<CONFIG:Release>:-O1>)
target_compile_options(twoscale_command PRIVATE $<$<CONFIG:Release>:-O1>)

if(CMAKE_Fortran_COMPILER AND TWOSCALE_FORTRAN)
  add_library(twoscale_fortran STATIC plugin/api/twoscale.f90)
  add_library(twoscale::fortran ALIAS twoscale_fortran)
  set_target_properties(twoscale_fortran PROPERTIES EXPORT_NAME fortran Fortran_MODULE_DIRECTORY ${PROJECT_BINARY_DIR}/modules)
  target_link_libraries(twoscale_fortran PUBLIC twoscale)
  target_include_directories(twoscale_fortran INTERFACE
    $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/modules> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/twoscale>)
endif()

include(cmake/modules.cmake)
include(cmake/python.cmake)
include(cmake/install.cmake)

if(TWOSCALE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
