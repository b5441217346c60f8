"""A prepared site, against a whole hindcast of each layout by the command."""

import runpy

import numpy as np
import pandas as pd
import pytest
from conftest import SECTORS, SOURCE, TURBINE, grid, hindcast_by_command, refused

import twoscale

IEA = twoscale.Turbine(**TURBINE)
CLIMATE = twoscale.Climate(**SECTORS, height=150)
STEPS = {"direction_step": 10, "speed_step": 1}


def farm(layout, name="Ours", **more):
    return twoscale.Farm(name=name, turbines=layout, **{"turbine": IEA, **more})


def by_command(layout, place, **case):
    layout.to_csv("new.csv", index=False)
    CLIMATE.table().to_csv("climate.csv", index=False)
    hindcast_by_command(**{"control": "climate.csv", "model": "climate", "climate": STEPS, **case},
                        farms=[{"name": "Ours", "turbines": "new.csv", "turbine": TURBINE, **place}])
    return pd.read_csv("out/turbine_energy.csv")


@pytest.mark.parametrize("place", [{}, {"origin": (55, 3)}])
def test_a_new_layout_among_neighbours_has_the_commands_energy(place):
    others = {"Theirs": (grid(3, 3, -8000), "none"), "Held": (grid(3, 3, 9000), "control")}
    site = twoscale.Site(CLIMATE, farm(grid(2, 2), **place),
                         [farm(layout, name, held_by=held, **place) for name, (layout, held) in others.items()],
                         climate=STEPS)
    for name, (layout, _) in others.items():
        layout.to_csv(f"{name}.csv", index=False)
    new = grid(4, 3) * 0.8
    expected = by_command(new, place, neighbours=[
        {"name": name, "turbines": f"{name}.csv", "turbine": TURBINE, "held_by": held, **place}
        for name, (_, held) in others.items()])
    # On a map, the command centres the far field's meshes on the new layout, and the site on the first.
    np.testing.assert_allclose(site.yearly_energy(new.x, new.y), expected.net_MWh, rtol=3e-4 if place else 1e-6)
    assert (expected.net_alone_MWh > 1.002 * expected.net_MWh).all()
    if place:
        np.testing.assert_allclose(site.yearly_energy(lat=expected.lat, lon=expected.lon), expected.net_MWh, rtol=3e-4)


def test_a_series_stands_for_a_climate_and_each_turbine_keeps_its_type(wind):
    layout = grid(2, 2).assign(hub_height=[140, 170, 170, 140])
    turbine = {"curves": "turbine.csv", "diameter": 240}
    with pytest.warns(twoscale.InputWarning, match="part-of-year"):
        site = twoscale.Site(wind, farm(layout, turbine=twoscale.Turbine(**turbine)), series={"direction_offset": 20})
    new = layout.assign(x=layout.x[::-1].values * 1.2)
    expected = by_command(new, {"turbine": turbine}, control="wind.csv", climate={"direction_offset": 20})
    np.testing.assert_allclose(site.yearly_energy(new.x, new.y), expected.net_MWh_per_year, rtol=1e-6)
    refused("layout-size", site.yearly_energy, [0], [0])


def test_turbines_on_top_of_each_other_still_get_an_energy_and_bad_input_is_refused():
    site = twoscale.Site(CLIMATE, farm(grid(2, 2)), climate=STEPS)
    alone = site.yearly_energy([0], [0])
    assert 0 < site.yearly_energy([0, 0, 1], [0, 0, 1]).sum() < 3.01 * alone
    refused("no-turbines", site.yearly_energy, [0, np.nan], [0, 0])
    refused("lengths-differ", site.yearly_energy, [0, 1], [0])
    refused("turbine-off-site", site.yearly_energy, [5e5], [6e6])
    refused("no-system", site.yearly_energy, lat=[55], lon=[3])
    refused("bad-call", site.yearly_energy, [0], lat=[55])
    refused("bad-call", twoscale.Site, CLIMATE, [farm(grid(2, 2))])
    refused("site-needs-default-models", twoscale.Site, CLIMATE, farm(grid(2, 2)), internal={"model": "layout_factor"})


def test_the_example_finds_a_better_layout_within_its_lease():
    example = runpy.run_path(SOURCE / "examples/python/improve_layout.py")
    start, best = example["improve"](iterations=3)
    lease = example["LEASE"]
    edges = np.roll(lease, -1, axis=0) - lease
    for corner, (east, north) in zip(lease, edges):
        assert ((best - corner) @ [-north, east] / np.hypot(east, north) > -1).all()
    apart = np.hypot(*(best[:, None] - best).T)
    assert apart[np.triu_indices(len(best), 1)].min() > 0.99 * example["SPACING"]
    before, after = (twoscale.hindcast(example["CLIMATE"], example["farm_at"](one)).net_MWh for one in (start, best))
    assert after > 1.003 * before
