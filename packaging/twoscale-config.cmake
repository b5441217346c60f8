# Gives twoscale::twoscale, for C and C++, and twoscale::fortran if it was built.
include(CMakeFindDependencyMacro)
enable_language(C)
find_dependency(MPI COMPONENTS C)
set_property(TARGET MPI::MPI_C APPEND PROPERTY INTERFACE_COMPILE_DEFINITIONS OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
include(${CMAKE_CURRENT_LIST_DIR}/twoscale-targets.cmake)
