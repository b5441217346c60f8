"""Spack recipe. Use it on a checkout: spack dev-build twoscale@0.2.0"""

from spack.package import CMakePackage, depends_on, license, variant, version


class Twoscale(CMakePackage):  # type: ignore[misc]
    """Two-scale coupling of wind farms and weather models."""

    has_code = False
    license("BSD-3-Clause")
    version("0.2.0")
    variant("fortran", default=True, description="Build the Fortran module")
    variant("grib", default=True, description="Read GRIB through ecCodes")
    variant("gdal", default=True, description="Read GIS and Excel layouts through GDAL")

    depends_on("c", type="build")
    depends_on("cxx", type="build")
    depends_on("fortran", type="build", when="+fortran")
    for tool in ("cmake@3.22:", "pkgconfig", "boost@1.70:", "cereal", "cli11@2:"):
        depends_on(tool, type="build")
    depends_on("eigen@3.3:3", type="build")
    depends_on("nlohmann-json@3.9:", type="build")
    for library in ("mpi", "netcdf-c", "netcdf-cxx4", "hdf5@1.10.3:", "libdeflate"):
        depends_on(library)
    for library in ("udunits", "proj@8:", "geos@3.11:", "yaml-cpp@0.7:", "fmt@9:10"):
        depends_on(library)
    for library in ("icu4c", "libcsv", "date@3:", "xxhash"):
        depends_on(library)
    depends_on("pugixml@1.11:")
    depends_on("eccodes", when="+grib")
    depends_on("gdal", when="+gdal")

    def cmake_args(self) -> list[str]:
        return [
            self.define("TWOSCALE_TESTS", False),
            self.define("TWOSCALE_WERROR", False),
            self.define_from_variant("TWOSCALE_FORTRAN", "fortran"),
            self.define_from_variant("TWOSCALE_GRIB", "grib"),
            self.define_from_variant("TWOSCALE_GDAL", "gdal"),
        ]
