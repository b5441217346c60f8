"""Prints the processor time of a new layout's yearly energy: on a prepared site, and by PyWake's TurbOPark."""

import time

import numpy as np
from py_wake.literature.turbopark import Nygaard_2022
from py_wake.site import UniformSite
from py_wake.wind_turbines import WindTurbine
from py_wake.wind_turbines.generic_wind_turbines import GenericWindTurbine
from py_wake.wind_turbines.power_ct_functions import PowerCtTabular

import twoscale

# Both get these states, as directions by speeds, which is TurbOPark's quickest way.
DIRECTIONS = np.arange(0, 360, 5)
SPEEDS = np.arange(3.25, 25, 0.5)
CURVE = np.arange(3, 25.1, 0.25)


def seconds(work, *arguments, **keys):
    start = time.process_time()
    work(*arguments, **keys)
    return time.process_time() - start


def compare(label, power, ct):
    random = np.random.default_rng(1)
    turbopark = Nygaard_2022(UniformSite(ti=0.06), WindTurbine("", 240, 150, PowerCtTabular(CURVE, power, "W", ct)))
    turbine = twoscale.Turbine(speed=CURVE, power=power, ct=ct, diameter=240, hub_height=150)
    speed, direction = (values.ravel() for values in np.meshgrid(SPEEDS, DIRECTIONS))
    weight = speed * np.exp(-(speed / 11)**2)
    rose = {"speed_150m": speed, "direction": direction, "frequency": weight / weight.sum()}

    def new_farm():
        x, y = (np.mgrid[:10, :10].reshape(2, -1) + random.uniform(-0.2, 0.2, (2, 100))) * 7 * 240
        return twoscale.Farm(name="Ours", x=x, y=y, origin=(55, 3), turbine=turbine)

    assert twoscale.hindcast(rose, new_farm(), progress=False).sizes["state"] == len(speed)
    site = twoscale.Site(rose, new_farm())
    turns = [[seconds(twoscale.hindcast, rose, farm, progress=False), seconds(twoscale.Site, rose, farm),
              seconds(site.yearly_energy, farm.x, farm.y),
              seconds(turbopark.aep, farm.x, farm.y, wd=DIRECTIONS, ws=SPEEDS)]
             for farm in [new_farm() for _ in range(5)]]
    whole, preparing, ours, theirs = np.min(turns, axis=0)
    print(f"| {label} | {whole:.2f} | {preparing:.2f} | {ours:.3f} | {theirs:.2f} | {theirs / ours:.1f} |")


print("\n| Power above the rated speed | `hindcast`, s | Preparing, s | A new layout, s | TurbOPark, s | Ratio |")
print(6 * "|---" + "|")
generic = GenericWindTurbine("", 240, 150, 15000)
compare("Constant", generic.power(CURVE), generic.ct(CURVE))
compare("Never constant", generic.power(CURVE) * (1 + CURVE / 1000), generic.ct(CURVE))
