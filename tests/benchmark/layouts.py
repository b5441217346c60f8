"""Prints the processor time of a new layout's yearly energy: on a prepared site, and by PyWake's TurbOPark."""

import time

import numpy as np
from py_wake.literature.turbopark import Nygaard_2022
from py_wake.site import UniformSite
from py_wake.wind_turbines.generic_wind_turbines import GenericWindTurbine

import twoscale

# Both get these states, as directions by speeds, which is TurbOPark's quickest way.
DIRECTIONS = np.arange(0, 360, 5)
SPEEDS = np.arange(3.25, 25, 0.5)


def seconds(work, *arguments, **keys):
    start = time.process_time()
    work(*arguments, **keys)
    return time.process_time() - start


def layout(random):
    return (np.mgrid[:10, :10].reshape(2, -1) + random.uniform(-0.2, 0.2, (2, 100))) * 7 * 240


theirs = GenericWindTurbine("turbine", 240, 150, 15000)
turbopark = Nygaard_2022(UniformSite(ti=0.06), theirs)
curve = np.arange(3, 25.1, 0.25)
turbine = twoscale.Turbine(speed=curve, power=theirs.power(curve), ct=theirs.ct(curve), diameter=240, hub_height=150)
speed, direction = (values.ravel() for values in np.meshgrid(SPEEDS, DIRECTIONS))
weight = speed * np.exp(-(speed / 11)**2)
rose = {"speed_150m": speed, "direction": direction, "frequency": weight / weight.sum()}
random = np.random.default_rng(1)


def farm(x, y):
    return twoscale.Farm(name="Ours", x=x, y=y, origin=(55, 3), turbine=turbine)


first = farm(*layout(random))
assert twoscale.hindcast(rose, first, progress=False).sizes["state"] == len(speed)
preparing = seconds(twoscale.Site, rose, first)
site = twoscale.Site(rose, first)
turns = []
for _ in range(5):
    x, y = layout(random)
    turns.append([seconds(site.yearly_energy, x, y), seconds(twoscale.hindcast, rose, farm(x, y), progress=False),
                  seconds(turbopark.aep, x, y, wd=DIRECTIONS, ws=SPEEDS)])
ours, whole, other = np.min(turns, axis=0)
print("\n| States | Preparing, s | A new layout, s | A whole hindcast, s | TurbOPark, s | Ratio |\n" + 6 * "|---" + "|")
print(f"| {len(speed):,} | {preparing:.2f} | {ours:.3f} | {whole:.2f} | {other:.2f} | {other / ours:.1f} |")
