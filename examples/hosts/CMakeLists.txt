# Builds in twoscale's own tree, or alone against an installed twoscale.
cmake_minimum_required(VERSION 3.22)
project(twoscale_hosts LANGUAGES C CXX)

if(NOT TARGET twoscale::twoscale)
  find_package(twoscale REQUIRED)
endif()

add_executable(host_c host.c)
target_link_libraries(host_c PRIVATE twoscale::twoscale m)

add_executable(hindcast_cpp case/hindcast.cpp)
target_link_libraries(hindcast_cpp PRIVATE twoscale::twoscale)

add_executable(theory_cpp theory.cpp)
target_link_libraries(theory_cpp PRIVATE twoscale::twoscale)

if(TARGET twoscale::fortran)
  enable_language(Fortran)
  find_package(MPI COMPONENTS Fortran)
  if(MPI_Fortran_FOUND)
    add_executable(host_fortran host.f90)
    target_link_libraries(host_fortran PRIVATE twoscale::fortran MPI::MPI_Fortran)
  endif()
endif()
