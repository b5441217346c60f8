"""Prints the processor time, in ms a state, of PyWake's TurbOPark: turbopark.py TURBINES WINDS"""

import sys
import time

import numpy
from py_wake.literature.turbopark import Nygaard_2022
from py_wake.site import UniformSite
from py_wake.wind_turbines.generic_wind_turbines import GenericWindTurbine

x, y = numpy.loadtxt(sys.argv[1], unpack=True)
speeds, directions = numpy.loadtxt(sys.argv[2], unpack=True)
model = Nygaard_2022(UniformSite(ti=0.06), GenericWindTurbine("turbine", 154, 113, 6200))
start = time.process_time()
model(x, y, ws=speeds, wd=directions, time=True)
print(1000 * (time.process_time() - start) / len(speeds))
