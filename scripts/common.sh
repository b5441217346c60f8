# shellcheck shell=bash
# What the other scripts share. Sourcing it moves to the project's top folder.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# Open MPI refuses root, and more ranks than cores, unless told otherwise.
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
export PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe # from Open MPI 5 on

build_packages=(g++ gfortran make cmake pkg-config libopenmpi-dev openmpi-bin libnetcdf-dev libnetcdf-c++4-dev libhdf5-dev
    libdeflate-dev libyaml-cpp-dev libeigen3-dev libboost-dev libgeos-dev libproj-dev libudunits2-dev libfmt-dev
    libcli11-dev libcereal-dev nlohmann-json3-dev libpugixml-dev libgtest-dev libgmock-dev libeccodes-dev libgdal-dev
    libicu-dev libcsv-dev libhowardhinnant-date-dev libxxhash-dev
    python3-dev pybind11-dev python3-numpy python3-pandas python3-scipy python3-xarray)
# shellcheck disable=SC2034
test_packages=(nco netcdf-bin gdal-bin libeccodes-tools python3-pytest python3-netcdf4 python3-mpi4py)
# shellcheck disable=SC2034
lint_packages=(clang-format clang-tidy shellcheck flake8 mypy git)

# Installs those of the named Debian packages that are missing.
need() {
    if ! command -v apt-get >/dev/null; then
        echo "This is not Debian, so nothing is installed. The build needs the equivalents of: $*" >&2
        return
    fi
    local package missing=() as_root=()
    for package in "$@"; do
        [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    if [ "$(id -u)" != 0 ]; then
        if ! command -v sudo >/dev/null; then
            echo "error: packages are missing, and there is no sudo. Have root run: apt-get install ${missing[*]}" >&2
            exit 1
        fi
        as_root=(sudo)
    fi
    echo "Installing ${missing[*]}"
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# Builds the named targets in build/.
build() {
    need "${build_packages[@]}"
    [ -f build/Makefile ] || [ -f build/build.ninja ] || cmake -S . -B build --log-level=WARNING
    cmake --build build --parallel "$(nproc)" --target "$@"
}
