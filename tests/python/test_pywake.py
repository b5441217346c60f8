"""The model in the real PyWake, against the command and against PyWake's own models."""

import pickle

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from conftest import TURBINE, grid, hindcast_by_command, refused

pytest.importorskip("py_wake")

from py_wake.deficit_models import NoWakeDeficit  # noqa: E402
from py_wake.examples.data.hornsrev1 import V80, Hornsrev1Site, wt16_x, wt16_y  # noqa: E402
from py_wake.examples.data.iea37 import IEA37_WindTurbines  # noqa: E402
from py_wake.site import UniformSite, XRSite  # noqa: E402
from py_wake.site.shear import PowerShear  # noqa: E402
from py_wake.utils.gradients import fd  # noqa: E402
from py_wake.wind_farm_models import PropagateDownwind  # noqa: E402
from py_wake.wind_farm_models.wind_farm_model import WindFarmModel  # noqa: E402
from py_wake.wind_turbines import WindTurbine, WindTurbines  # noqa: E402
from py_wake.wind_turbines.power_ct_functions import PowerCtTabular  # noqa: E402

from twoscale.pywake import TwoScale  # noqa: E402

pytestmark = pytest.mark.filterwarnings("error::twoscale.InputWarning")
COARSE = {"wd": np.arange(0, 360, 15), "ws": np.arange(3, 26, 2)}


def test_a_time_series_has_the_commands_power(wind):
    wind = wind.iloc[:, 1:].assign(TI_150m=np.linspace(0.04, 0.12, len(wind)))
    wind.to_csv("wind.csv")
    layout = grid(4, 3)
    layout.to_csv("a.csv", index=False)
    # With no shear, the rotor's wind is the hub's, as it is in PyWake.
    hindcast_by_command(control="wind.csv", series={"shear": 0}, turbine_series=True,
                        farms=[{"name": "A", "turbines": "a.csv", "turbine": TURBINE}])
    speed, power, ct = pd.read_csv("turbine.csv", comment="#").values.T
    curves = PowerCtTabular(speed, power, "kW", ct, ws_cutin=speed[0], ws_cutout=speed[-1])
    model = TwoScale(UniformSite(), WindTurbine("IEA", 240, 150, curves), climate={"shear": 0})
    result = model(layout.x, layout.y, ws=wind.values[:, 0], wd=wind.values[:, 1], TI=wind.values[:, 2], time=True)
    with xr.open_dataset("out/turbine_series.nc") as expected:
        away_from_cut_in = (expected.inflow > 3.05).all("turbine").values
        assert away_from_cut_in.mean() > 0.8
        # The model reads PyWake's curves every 0.05 m/s, which rounds off the corner at the rated speed.
        np.testing.assert_allclose(result.Power.T[away_from_cut_in], 1e6 * expected.power[away_from_cut_in], rtol=2e-3)
        np.testing.assert_allclose(result.Power.sum(), 1e6 * expected.power.sum(), rtol=1e-4)


def test_a_users_site_turbines_and_aep_work_unchanged():
    site, turbines = Hornsrev1Site(), V80()
    model = TwoScale(site, turbines)
    assert isinstance(model, WindFarmModel)
    result = model(wt16_x, wt16_y)
    assert result.Power.shape == (16, 360, 23)
    gross = PropagateDownwind(site, turbines, NoWakeDeficit()).aep(wt16_x, wt16_y)
    assert result.aep(with_wake_loss=False).sum() == pytest.approx(gross)
    assert model.aep(wt16_x, wt16_y, with_wake_loss=False) == pytest.approx(gross)
    assert 0.88 * gross < result.aep().sum() < 0.98 * gross
    assert model.aep(wt16_x, wt16_y) == pytest.approx(result.aep().sum())
    assert pickle.loads(pickle.dumps(model)).aep(wt16_x, wt16_y, **COARSE) == model.aep(wt16_x, wt16_y, **COARSE)
    west = result.Power.sel(wd=270, ws=8)
    assert west[np.argmin(wt16_x)] > 1.3 * west[np.argmax(wt16_x)]


def test_turbines_far_apart_each_have_their_own_wind_type_and_height():
    data = xr.Dataset({"Speedup": ("i", [0.9, 1.0, 1.2]), "Turning": ("i", [-5, 0, 5]), "P": 1, "TI": 0.1},
                      {"i": range(3)})
    site = XRSite(data, shear=PowerShear(h_ref=100, alpha=0.2))
    turbines = WindTurbines.from_WindTurbine_lst([V80(), IEA37_WindTurbines()])
    arguments = {"x": [0, 0, 0], "y": [0, 4e4, 8e4], "type": [0, 1, 0], "h": [70, 110, 90], "wd": [90, 270],
                 "ws": [6, 8, 10]}
    result = TwoScale(site, turbines)(**arguments)
    expected = PropagateDownwind(site, turbines, NoWakeDeficit())(**arguments)
    for name in ["WS_eff", "Power", "CT"]:
        np.testing.assert_allclose(result[name], expected[name], rtol=5e-3)


def test_any_grid_of_speeds_and_curves_that_run_wild_beyond_their_table_are_taken():
    turbines = V80(method="pchip")
    for speeds in [[5, 20, 25], [0, 10, 80]]:
        result = TwoScale(UniformSite(), turbines)([0], [0], wd=np.arange(360), ws=speeds)
        np.testing.assert_allclose(result.Power[0, 0, 1], turbines.power(speeds[1]), rtol=1e-6)


def test_a_wake_follows_the_sites_own_turning():
    def second_inflow(turning):
        site = XRSite(xr.Dataset({"Turning": ("i", turning), "P": 1, "TI": 0.06}, {"i": range(2)}))
        return TwoScale(site, V80())([0, 600], [0, -100], wd=[270], ws=[8]).WS_eff[1].item()

    assert second_inflow([10, -10]) == pytest.approx(second_inflow([10, 10]), rel=0.02)
    assert second_inflow([10, -10]) < 0.9 * second_inflow([-10, 10])


def test_finite_differences_work_and_what_the_model_lacks_is_refused():
    model = TwoScale(Hornsrev1Site(), V80())
    x, y = np.array([0.0, 400]), np.zeros(2)
    slopes = model.aep_gradients(fd, "x", {"step": 10}, x=x, y=y, **COARSE)
    assert slopes.ravel()[0] < 0 < slopes.ravel()[1]
    assert model.aep(x, y, yaw=0, tilt=0, **COARSE) == model.aep(x, y, **COARSE)
    assert "yaw" in refused("not-in-pywake-model", model, x, y, yaw=10, tilt=0).cause
    refused("not-in-pywake-model", model, x, y, Air_density=1.1)
    refused("not-in-pywake-model", model.aep_gradients, x=x, y=y, **COARSE)
    refused("not-in-pywake-model", model(x, y, wd=270, ws=8).flow_map)
