"""A windIO system as a whole case, against a case file with the same numbers in tables."""

import json
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from conftest import PROGRAMS, SECTORS, TURBINE, command, grid, hindcast_by_command, summary

import twoscale

LAYOUTS = {"West": grid(3, 2), "Øst": grid(2, 2, 8000)}
WEIBULL = {"reference_height": 150, "wind_direction": SECTORS["direction"],
           "sector_probability": {"dims": ["wind_direction"], "data": [n / 100 for n in SECTORS["frequency"]]},
           "weibull_a": {"dims": ["wind_direction"], "data": SECTORS["A"]},
           "weibull_k": {"dims": ["wind_direction"], "data": SECTORS["k"]}}


def write_system(resource, names, more=""):
    speed, power, ct = pd.read_csv("turbine.csv", comment="#").values.T
    turbine = {"name": "IEA", "hub_height": 150, "rotor_diameter": 240, "performance": {
        "power_curve": {"power_values": list(1000 * power), "power_wind_speeds": list(speed)},
        "Ct_curve": {"Ct_values": list(ct), "Ct_wind_speeds": list(speed)}}}
    farms = [{"name": name, "layouts": [{"coordinates": LAYOUTS[name].to_dict("list")}], "turbines": turbine}
             for name in names]
    site = {"name": "Sea", "boundaries": {"circle": {"center": {"x": 0, "y": 0}, "radius": 20000}},
            "energy_resource": {"name": "Wind", "wind_resource": resource}}
    Path("plant").mkdir()
    Path("plant/site.yaml").write_text(json.dumps(site))
    Path("plant/farm.yaml").write_text(json.dumps(farms if len(farms) > 1 else farms[0]))
    Path("plant/system.yaml").write_text("name: All\nsite: !include site.yaml\nwind_farm: !include farm.yaml\n" + more)
    for name in names:
        LAYOUTS[name].to_csv(f"{name}.csv", index=False)
    return [{"name": name, "turbines": f"{name}.csv", "turbine": TURBINE} for name in names]


@pytest.fixture
def series_system(wind):
    wind = wind.iloc[:, 1:]
    wind.to_csv("wind.csv")
    resource = {"reference_height": 150, "time": list(wind.index.strftime("%Y-%m-%dT%H:%M:%SZ")),
                "wind_speed": wind.iloc[:, 0].tolist(), "wind_direction": wind.iloc[:, 1].tolist()}
    return write_system(resource, list(LAYOUTS))


def energies(farms):
    return {farm["name"]: pytest.approx(farm["energy"]["net_MWh"], rel=1e-9) for farm in farms}


def test_a_system_of_two_farms_runs_as_it_is_and_gives_windios_outputs(series_system, wind):
    command("hindcast", "plant/system.yaml")
    expected = hindcast_by_command(control="wind.csv", farms=series_system, turbine_series=True)
    assert energies(summary("plant/out")) == energies(expected)
    assert "turbine_data: !include turbine_data.nc" in Path("plant/out/simulation_outputs.yaml").read_text()
    with xr.open_dataset("plant/out/turbine_data.nc") as data, xr.open_dataset("out/turbine_series.nc") as own:
        assert data.time[1] == "2021-01-01T03:00:00Z" and list(data.turbine) == list(range(10))
        np.testing.assert_allclose(data.power, 1e6 * own.power, rtol=1e-6)
        np.testing.assert_allclose(data.effective_wind_speed, own.inflow, rtol=1e-6)
        np.testing.assert_allclose(data.wind_direction, wind.iloc[:, 2] % 360)


def test_a_climate_runs_in_python_and_init_needs_the_system_once():
    farms = write_system(WEIBULL, ["West"], "attributes: {model_outputs_specification: {output_folder: results}}")
    result = twoscale.run_case("plant/system.yaml")
    expected = hindcast_by_command(model="climate", farms=farms,
                                   climate={"height": 150, "sectors": pd.DataFrame(SECTORS).to_dict("records")})
    assert {"West": result.net_MWh.item()} == energies(expected)
    command("init", "plant/system.yaml", "-o", "made.yaml")
    command("hindcast", "made.yaml")
    for folder in ["results", "plant/results"]:
        assert energies(summary(folder)) == energies(expected)
        with xr.open_dataset(f"{folder}/turbine_data.nc") as data:
            assert (data.power.sum("turbine").values * result.hours[0]).sum() == pytest.approx(1e6 * result.net_MWh[0])


def test_a_refusal_says_how_to_set_a_key():
    write_system({**WEIBULL, "density": {"dims": [], "data": 1.0}}, ["West"])
    done = subprocess.run([PROGRAMS / "twoscale", "hindcast", "plant/system.yaml"], capture_output=True, text=True)
    assert done.returncode == 2 and "surface_z0" in done.stderr and "twoscale init plant/system.yaml" in done.stderr
    for arguments in [["turbine.csv"], ["plant/system.yaml", "--diameter", "200"]]:
        done = subprocess.run([PROGRAMS / "twoscale", "init", *arguments], capture_output=True, text=True)
        assert done.returncode == 2 and "[bad-usage]" in done.stderr


@pytest.mark.parametrize("dated", [True, False])
def test_windios_validator_takes_the_outputs(request, dated):
    windio = pytest.importorskip("windIO")
    request.getfixturevalue("series_system") if dated else write_system(WEIBULL, ["West"])
    command("hindcast", "plant/system.yaml")
    outputs = windio.load_yaml("plant/out/simulation_outputs.yaml")
    windio.validate(outputs, "plant/simulation_outputs")
    del outputs["turbine_data"]["power"]
    with pytest.raises(Exception, match="turbine_data"):
        windio.validate(outputs, "plant/simulation_outputs")
