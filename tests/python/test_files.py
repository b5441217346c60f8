"""The command's files, as other programs open them."""

import json
import subprocess

import netCDF4
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from conftest import PROGRAMS, TURBINE, command, grid, hindcast_by_command, run

NAMES = ["Rødsand Süd", "Ours"]
needs_gdal = pytest.mark.skipif(
    subprocess.run(["gdalinfo", "--format", "netCDF"], capture_output=True, check=False).returncode != 0,
    reason="this GDAL has no netCDF driver")


@pytest.fixture
def two_farms(wind):
    grid(3, 2).to_csv("a.csv", index=False)
    grid(2, 2, east=9000).to_csv("b.csv", index=False)
    farms = [{"name": name, "turbines": file, "origin": [55, 3], "turbine": TURBINE}
             for name, file in zip(NAMES, ["a.csv", "b.csv"])]
    hindcast_by_command(control="wind.csv", farms=farms)


def test_xarray_selects_a_farm_by_its_name(two_farms):
    table = pd.read_csv("out/timeseries.csv")
    with xr.open_dataset("out/timeseries.nc") as data:
        for name in NAMES:
            np.testing.assert_allclose(data.sel(farm=name).power, table[table.farm == name].power, rtol=1e-6)


def test_netcdf4_reads_names_that_are_not_ascii(two_farms):
    with netCDF4.Dataset("out/timeseries.nc") as data:
        assert list(data["farm_name"][:]) == NAMES


def test_the_netcdf_file_has_the_columns_that_hold_a_value(two_farms):
    table = pd.read_csv("out/timeseries.csv").dropna(axis=1, how="all")
    with xr.open_dataset("out/timeseries.nc") as data:
        assert set(data.data_vars) == set(table.columns) - {"time", "farm"}


def value_in_gdal(raster, lon, lat):
    return float(run("gdallocationinfo", "-valonly", "-wgs84", raster, str(float(lon)), str(float(lat))))


def check_places(name, raster):
    """GDAL must find the cells' values at the cells' latitudes and longitudes."""
    with xr.open_dataset("out/deficit.nc") as data:
        values = data[name].values
        order = np.argsort(np.nan_to_num(values, nan=-1), axis=None)
        for cell in order[[-1, -20, -200]]:
            place = data.lon.values.flat[cell], data.lat.values.flat[cell]
            assert value_in_gdal(raster, *place) == pytest.approx(values.flat[cell], rel=1e-9)


@needs_gdal
def test_gdal_places_the_map_of_a_series(two_farms):
    info = json.loads(run("gdalinfo", "-json", "out/deficit.nc"))
    assert "Stereographic" in info["coordinateSystem"]["wkt"]
    check_places("deficit", "out/deficit.nc")
    assert value_in_gdal("out/deficit.nc", 3.03, 55.008) > 5 * abs(value_in_gdal("out/deficit.nc", 3.03, 55.3))


@needs_gdal
def test_gdal_places_the_maps_of_a_twin_where_the_model_has_its_cells(twin):
    command("hindcast", "case.yaml")
    for name in ["deficit", "deficit_twin"]:
        check_places(name, f"NETCDF:out/deficit.nc:{name}")
    with netCDF4.Dataset("control/wrfout_d01_2024-03-10_00_00_00") as model, xr.open_dataset("out/deficit.nc") as data:
        for i, j in [(2, 3), (15, 12)]:
            place = model["XLONG"][0, j, i], model["XLAT"][0, j, i]
            found = [value_in_gdal(f"NETCDF:out/deficit.nc:{axis}", *place) for axis in "ij"]
            np.testing.assert_allclose(found, [i, j], atol=0.55)
        assert data.deficit_twin.max() > 0.05


@pytest.mark.parametrize("columns, keys", [
    ({"x": [500000.25, 501500.5], "y": [6094791.125, 6094800]}, {"crs": "EPSG:32631"}),
    ({"x [km]": [0, 1.5], "y [km]": [0.25, 0.5]}, {"origin": [55, 3]}),
    ({"x": [500000.25, 501500.5], "y": [6094791.125, 6094800], "lat": [55, 55], "lon": [3, 3.0235]}, {}),
])
def test_the_turbines_table_keeps_the_layouts_own_coordinates(wind, columns, keys):
    layout = pd.DataFrame(columns)
    layout.to_csv("a.csv", index=False)
    hindcast_by_command(control="wind.csv", farms=[{"name": "A", "turbines": "a.csv", "turbine": TURBINE, **keys}])
    table = pd.read_csv("out/turbine_energy.csv")
    np.testing.assert_array_equal(table[["x", "y"]], layout.iloc[:, :2])
    np.testing.assert_allclose(table.lat, 55, atol=0.01)


def test_no_room_for_a_netcdf4_file_ends_in_a_message_and_no_crash(wind):
    """HDF5 would crash at the exit, after a write that failed. So few times make the tables before it small."""
    wind.iloc[:5].to_csv("wind.csv")
    grid(2, 1).to_csv("a.csv", index=False)
    hindcast_by_command(control="wind.csv", farms=[{"name": "A", "turbines": "a.csv", "turbine": TURBINE}])
    done = subprocess.run(["bash", "-c", f"ulimit -f 16; '{PROGRAMS}/twoscale' hindcast case.yaml"],
                          capture_output=True, text=True)
    assert done.returncode == 1 and "timeseries.nc: File too large" in done.stderr
