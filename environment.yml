# The compilers and libraries for a build without root. See docs/installing.md.
name: twoscale
channels:
  - conda-forge
dependencies:
  - gcc_linux-64
  - gxx_linux-64
  - gfortran_linux-64
  - sysroot_linux-64=2.28
  - cmake
  - make
  - pkg-config
  - openmpi
  - libnetcdf
  - netcdf-cxx4
  - hdf5
  - libdeflate
  - proj
  - geos
  - udunits2
  - yaml-cpp
  - pugixml
  - icu
  - howardhinnant_date
  - xxhash
  - eigen
  - libboost-headers
  - fmt
  - cli11
  - cereal
  - nlohmann_json
  # For GRIB, and for GIS and Excel files.
  - eccodes
  - libgdal-core
  # For the Python package.
  - pip
  - scikit-build-core
  - pybind11
  - xarray
  - scipy
  # For the tests.
  - pytest
  - netcdf4
  - mpi4py
  - gtest
  - gmock
  - nco
