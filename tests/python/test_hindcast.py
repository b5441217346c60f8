"""twoscale.hindcast, against the command on the same data."""

import os
import pickle
import signal
import sys
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from conftest import SECTORS, TURBINE, check_against_files, grid, hindcast_by_command, refused, run

import twoscale

IEA = twoscale.Turbine(**TURBINE)


def farm(name="Ours", east=0.0, **more):
    layout = grid(3, 3, east)
    layout.to_csv(f"{name}.csv", index=False)
    return twoscale.Farm(**{"name": name, "x": layout.x, "y": layout.y, "origin": (55, 3), "turbine": IEA, **more})


def entry(name="Ours", **more):
    return {"name": name, "turbines": f"{name}.csv", "origin": [55, 3], "turbine": TURBINE, **more}


def long_wind(years):
    times = pd.date_range("2001-01-01", periods=8766 * years, freq="60min")
    random = np.random.default_rng(1)
    return pd.DataFrame({"speed_150m": 10 * random.weibull(2.2, len(times)),
                         "direction_150m": random.uniform(0, 360, len(times))}, times)


def test_every_number_is_the_commands(wind):
    clusters = [{"name": "Both", "farms": ["Ours", "Süd"]}]
    result = twoscale.hindcast(wind, [farm(), farm("Süd", 8000)], [farm("Theirs", -9000)], clusters=clusters)
    figures = hindcast_by_command(control="wind.csv", farms=[entry(), entry("Süd")], neighbours=[entry("Theirs")],
                                  clusters=clusters, turbine_series=True)
    check_against_files(result, figures)
    assert list(result.cluster) == [False, False, True]
    taken = {one["name"]: one["energy_MWh"] for one in figures[0]["taken_by"]}
    assert result.taken_MWh.sel(farm="Ours", taken_by="Theirs") == taken["Theirs"] > 0
    with xr.open_dataset("out/turbine_series.nc") as stored:
        for name in ["wind", "inflow", "power"]:
            np.testing.assert_array_equal(result[f"turbine_{name}"], stored[name])
    assert result.turbine_power.dims == ("time", "turbine")
    np.testing.assert_allclose(result.turbine_power.where(result.turbine_farm == "Süd").sum("turbine"),
                               result.power.sel(farm="Süd"), rtol=1e-6)
    assert (result.power.units, result.turbine_power.units, result.net_MWh.units) == ("MW", "MW", "MWh")
    assert [name for name in result if "units" not in result[name].attrs] == ["flag", "zeta_source"]


def test_a_dataset_and_other_tables_give_what_the_file_does(wind):
    expected = twoscale.hindcast("wind.csv", farm()).power
    wind.columns = ["speed_10m", "speed_150m", "direction_150m"]
    times = wind.index.rename("time")
    heights = xr.Dataset({"wind_speed": (("time", "height"), wind.values[:, :2] * 3.6, {"units": "km/h", "note": None}),
                          "direction_150m": ("time", wind.direction_150m.values)},
                         {"time": times, "height": [10, 150], "lat": 55.0, "lon": 3.0})
    heights.wind_speed.encoding = {"dtype": "int16", "scale_factor": 1, "zlib": True}
    for given in [heights, wind.rename_axis("time").to_xarray(), wind.rename_axis(None), wind.reset_index(),
                  wind.set_axis(times.tz_localize("UTC").tz_convert("Asia/Kolkata")), Path("wind.csv"),
                  {"time": times, **wind}]:
        xr.testing.assert_allclose(twoscale.hindcast(given, farm()).power, expected, rtol=1e-5)
    assert heights.wind_speed.encoding["dtype"] == "int16"


def test_a_climate_is_the_commands():
    result = twoscale.hindcast(twoscale.Climate(**SECTORS, height=150), farm())
    sectors = pd.DataFrame(SECTORS)
    figures = hindcast_by_command(model="climate", farms=[entry()],
                                  climate={"height": 150, "sectors": sectors.to_dict("records")})
    check_against_files(result, figures)
    assert result.turbine_power.dims == ("state", "turbine")
    assert (result.power * result.hours).sum() == pytest.approx(figures[0]["yearly"]["net_MWh"])
    xr.testing.assert_equal(twoscale.hindcast(sectors, farm(), climate={"height": 150}), result)


def test_turbines_from_arrays_and_of_several_types_are_the_commands(wind):
    speed, power, ct = pd.read_csv("turbine.csv", comment="#").values.T
    low, high = (twoscale.Turbine(speed=speed, power=power / unit, ct=ct, diameter=240, hub_height=height)
                 for unit, height in [(1, 140), (1000, 170)])
    layout = pd.DataFrame({"name": list("ABC"), "lat": [55, 55.01, 55.02], "lon": [3, 3.02, 3.04],
                           "hub_height": [170, 140, 170]})
    layout.to_csv("a.csv", index=False)
    ours = twoscale.Farm(name="A", lat=layout.lat, lon=layout.lon, ids=layout.name, turbine=[high, low, high],
                         in_service={"from": pd.Timestamp("2021-01-10")})
    result = twoscale.hindcast(wind, ours, surface_z0=np.float32(0.125), period={"until": np.datetime64("2021-02-01")})
    check_against_files(result, hindcast_by_command(
        control="wind.csv", surface_z0=0.125, period={"until": "2021-02-01"},
        farms=[{"name": "A", "turbines": "a.csv", "turbine": {"curves": "turbine.csv", "diameter": 240},
                "in_service": {"from": "2021-01-10"}}]))


def test_values_by_turbine_and_time_are_left_out_on_request_and_where_the_model_has_none(wind):
    assert "turbine_power" not in twoscale.hindcast(wind, farm(), turbine_series=False)
    result = twoscale.hindcast(wind, farm(), internal={"model": "layout_factor"})
    assert "turbine_power" not in result
    check_against_files(result, hindcast_by_command(control="wind.csv", farms=[entry()],
                                                    internal={"model": "layout_factor"}))


def test_the_result_can_be_saved(wind):
    result = twoscale.hindcast(wind, farm("Süd"), farm("Theirs", -9000))
    result.to_netcdf("result.nc")
    with xr.open_dataset("result.nc") as stored:
        xr.testing.assert_identical(stored, result)


def test_no_file_is_written_or_left_open(wind, folder, monkeypatch):
    ours = farm()
    twoscale.hindcast(wind, ours)
    monkeypatch.setenv("TMPDIR", str(folder))
    os.utime(folder, (0, 0))
    descriptors = os.listdir("/proc/self/fd")
    twoscale.hindcast(wind, ours)
    refused("unknown-key", twoscale.hindcast, wind, ours, surface=1)
    assert folder.stat().st_mtime == 0
    assert os.listdir("/proc/self/fd") == descriptors


def test_bad_input_names_the_cause_and_the_remedy(wind):
    error = refused("no-wind-column", twoscale.hindcast, wind.iloc[:, :2], farm())
    assert error.cause.startswith("wind has no header") and "series.columns" in error.remedy
    assert str(pickle.loads(pickle.dumps(error))) == f"{error.cause}\n  {error.remedy} [no-wind-column]"
    worded = wind.astype(object)
    worded.iloc[7, 1] = "calm"
    assert refused("not-a-number", twoscale.hindcast, worded, farm()).cause.startswith("wind, row 7:")
    assert "surface_z0" in refused("unknown-key", twoscale.hindcast, wind, farm(), surface_zo=1).remedy
    twice = farm(x=[0, 0], y=[0, 0])
    assert refused("repeated-position", twoscale.hindcast, wind, twice).cause.startswith("farms.turbines:")
    assert "(2,), y (9,)" in refused("lengths-differ", twoscale.hindcast, wind, farm(x=[0, 1])).cause
    refused("not-wind-at-point", twoscale.hindcast, xr.Dataset({"a": ("b", [1.0])}), farm())
    assert "working folder" in refused("no-such-file", twoscale.hindcast, "nowhere.csv", farm()).remedy
    for arguments, keys in [((wind.values, farm()), {}), ((wind, farm(y=None)), {}),
                            ((wind, farm(turbine=twoscale.Turbine(speed=[1]))), {}),
                            ((wind, farm()), {"output": "out"}), ((wind, farm()), {"surface_z0": object()})]:
        refused("bad-call", twoscale.hindcast, *arguments, **keys)


def test_warnings_are_pythons_and_point_at_the_caller(wind):
    with warnings.catch_warnings():
        warnings.simplefilter("error", twoscale.InputWarning)
        twoscale.hindcast(wind, farm())
    wind.iloc[5, :2] = np.nan
    with pytest.warns(twoscale.InputWarning) as caught:
        result = twoscale.hindcast(wind, farm())
    assert [(one.message.code, one.filename) for one in caught] == [("missing-data", __file__)]
    assert result.flag[0, 5] == "missing_data" and result.turbine_power[5].isnull().all()
    assert "[missing-data]" in result.warnings


def test_progress_is_shown_unless_it_is_turned_off(wind, capfd):
    twoscale.hindcast(wind, farm(), progress=False)
    assert capfd.readouterr().err == ""
    twoscale.hindcast(wind, farm())
    assert "Solving: 300 time(s)" in capfd.readouterr().err


def test_another_thread_runs_meanwhile_and_its_ctrl_c_stops_the_work(capfd):
    """The thread gets the GIL only when the library lets go of it. The work would take minutes."""
    layout = grid(30, 30)
    large = twoscale.Farm(name="Large", x=layout.x, y=layout.y, turbine=IEA)
    called = threading.Event()
    thread = threading.Thread(target=lambda: called.wait() and signal.raise_signal(signal.SIGINT), daemon=True)
    weather = long_wind(5)

    def on_call(frame, event, function):
        if event == "c_call" and function is twoscale._core.hindcast:
            sys.setprofile(None)
            called.set()

    interval, handler = sys.getswitchinterval(), signal.signal(signal.SIGINT, signal.default_int_handler)
    sys.setswitchinterval(1000)
    thread.start()
    sys.setprofile(on_call)
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            twoscale.hindcast(weather, large, turbine_series=False)
    finally:
        sys.setswitchinterval(interval)
        signal.signal(signal.SIGINT, handler)
    assert "_core.hindcast" in str(caught.traceback[-1].statement)
    assert "solved" not in capfd.readouterr().err


def test_threads_get_what_one_does(wind):
    farms = [farm(f"A{n}", 1000 * n) for n in range(4)]
    data = wind.rename_axis("time").set_axis(["speed_10m", "speed_150m", "direction_150m"], axis=1).to_xarray()
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(lambda one: twoscale.hindcast(data, one), farms))
    for one, result in zip(farms, together):
        xr.testing.assert_identical(result, twoscale.hindcast(data, one))


def test_the_package_imports_neither_pywake_nor_mpi():
    assert run(sys.executable, "-B", "-c", "import sys, twoscale; print({'py_wake', 'mpi4py'} & set(sys.modules))") \
        == "set()\n"
