"""The theory on arrays, against closed forms and the command."""

import numpy as np
import pytest
from conftest import refused

from twoscale import theory


def test_beta_is_the_root_of_the_quadratic_on_broadcast_arrays():
    ct_star, density, zeta = 0.75, np.array([[1], [5], [20]]), np.array([0, 10, 25, np.nan])
    a = 1 + ct_star * density
    expected = (np.sqrt(zeta**2 + 4 * a * (1 + zeta)) - zeta) / (2 * a)
    np.testing.assert_allclose(theory.solve_beta(ct_star, density, zeta), expected, rtol=1e-10)
    assert theory.solve_beta(0.75, 4) == pytest.approx(0.5)
    assert isinstance(theory.solve_beta(0.75, 4), float)
    assert theory.solve_beta([], 4).shape == (0,)


def test_demand_meets_the_supply_from_the_boundary_layers_height():
    height = np.array([5.0, 20.0])
    beta = theory.solve_beta(0.8, 10, effective_height=height, gamma=1.5)
    supply = (1 + height * (1 - beta**2)) / beta
    np.testing.assert_allclose(8 * beta**2 + beta**1.5, supply)
    np.testing.assert_allclose(theory.availability(beta, effective_height=height), supply)
    np.testing.assert_allclose(theory.momentum_demand(beta, 0.8, 10, gamma=1.5), supply)


def test_the_formulas_are_the_papers():
    assert theory.disc_thrust(2) == pytest.approx(8 / 9)
    assert theory.disc_power(8 / 9) == pytest.approx(16 / 27)
    assert theory.power_coefficient(0.4, 0.5) == pytest.approx(0.05)
    assert theory.power_density(0.05, 10) == pytest.approx(0.5)
    assert theory.layout_factor(0.75, np.pi / 100) == pytest.approx(1 - 0.14 * 0.5 / 1.5**2)
    height = 300 + (1000 / np.e**0.125 - 300) / 1.7**1.25
    assert theory.rossby_corrected_height(1000, 300, 0.01) == pytest.approx(height)


def test_the_optimum_is_that_of_a_scan():
    ct = np.linspace(0, 1, 100001)
    best = theory.optimum([0, 0.02], 0.002, c_chi=0)
    power = ct * (1 + np.sqrt(1 - ct)) / 2 / (1 + 10 * ct)**1.5
    np.testing.assert_allclose(best.ct, [8 / 9, ct[power.argmax()]], atol=1e-4)
    np.testing.assert_allclose(best.cp_global, [16 / 27, power.max()])
    np.testing.assert_allclose(best.beta, (1 + np.array([0, 10]) * best.ct)**-0.5)


def test_bad_input_is_refused():
    refused("negative-zeta", theory.solve_beta, 0.75, 4, [1, -1])
    refused("thrust-out-of-range", theory.disc_power, 1.5)
    refused("conflicting-keys", theory.solve_beta, 0.75, 4, 1, effective_height=1)
    refused("lengths-differ", theory.solve_beta, [1, 2], [1, 2, 3])
    refused("not-a-number", theory.disc_power, "high")
