"""The papers' equations on NumPy arrays. Arguments are broadcast, and NaN gives NaN. docs/theory.md has the symbols.

The atmosphere's supply of momentum is given by `zeta`, for M = 1 + ζ(1 − β), or by `effective_height`, which is
h0/(L·C_f0) (Nishino & Smyth 2025, eq. 10). With neither, the farm is infinite. `effective_density` is λ/C_f0.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._errors import InputError
from ._inputs import flat

Array = NDArray[np.float64]


def _apply(formula: Callable[[Array], Any], *arguments: ArrayLike, results: tuple[int, ...] = ()) -> Array:
    try:
        arrays = np.broadcast_arrays(*arguments)
    except ValueError as error:
        raise InputError("lengths-differ", f"the arrays do not fit each other: {error}",
                         "Give arrays that NumPy can broadcast.") from None
    values: Array = np.asarray(formula(flat(np.stack(arrays, axis=-1)))).reshape(arrays[0].shape + results)[()]
    return values


def _supply(zeta: ArrayLike | None, effective_height: ArrayLike | None) -> tuple[bool, ArrayLike]:
    if effective_height is None:
        return False, 0.0 if zeta is None else zeta
    if zeta is not None:
        raise InputError("conflicting-keys", "both zeta and effective_height are given", "Keep one.")
    return True, effective_height


def solve_beta(ct_star: ArrayLike, effective_density: ArrayLike, zeta: ArrayLike | None = None, *,
               effective_height: ArrayLike | None = None, gamma: ArrayLike = _core.default_gamma) -> Array:
    """The share β of its wind that the farm leaves, where its demand for momentum meets the supply."""
    return _apply(_core.solve_beta, *_supply(zeta, effective_height), ct_star, effective_density, gamma)


def availability(beta: ArrayLike, zeta: ArrayLike | None = None, *, effective_height: ArrayLike | None = None) -> Array:
    """The supply of momentum, M."""
    return _apply(_core.availability, *_supply(zeta, effective_height), beta)


def momentum_demand(beta: ArrayLike, ct_star: ArrayLike, effective_density: ArrayLike, *,
                    gamma: ArrayLike = _core.default_gamma) -> Array:
    """What the turbines and the surface take out (Nishino & Dunstan 2020, eq. 2.12)."""
    return _apply(_core.momentum_demand, beta, ct_star, effective_density, gamma)


def power_coefficient(cp_star: ArrayLike, beta: ArrayLike) -> Array:
    """C_P = C_P*·β³."""
    return _apply(_core.power_coefficient, cp_star, beta)


def power_density(cp: ArrayLike, effective_density: ArrayLike) -> Array:
    """The farm's power over what friction dissipated before it was built."""
    return _apply(_core.power_density, cp, effective_density)


def disc_thrust(ct_prime: ArrayLike) -> Array:
    """C_T* of an actuator disc of the resistance C_T′."""
    return _apply(_core.disc_thrust, ct_prime)


def disc_power(ct: ArrayLike) -> Array:
    """C_P of an ideal disc."""
    return _apply(_core.disc_power, ct)


def layout_factor(ct: ArrayLike, array_density: ArrayLike, *, c_chi: ArrayLike = _core.default_c_chi) -> Array:
    """χ, the turbines' mean inflow over U_F (Nishino & Smyth 2025, eq. 17)."""
    return _apply(_core.layout_factor, ct, array_density, c_chi)


def rossby_corrected_height(h0: ArrayLike, farm_layer: ArrayLike, rossby: ArrayLike) -> Array:
    """The height to use in place of h0 in a rotating boundary layer. `rossby` is |f|·h0/G."""
    return _apply(_core.rossby_corrected_height, h0, farm_layer, rossby)


class Optimum(NamedTuple):
    ct: Array
    ct_star: Array
    beta: Array
    cp_global: Array
    eta_ext: Array
    eta_int: Array
    eta_rot: Array


def optimum(array_density: ArrayLike, cf0: ArrayLike, zeta: ArrayLike | None = None, *,
            effective_height: ArrayLike | None = None, gamma: ArrayLike = _core.default_gamma,
            c_chi: ArrayLike = _core.default_c_chi) -> Optimum:
    """The state of a farm of ideal rotors at the thrust coefficient that gives it most power."""
    rows = _apply(_core.optimum, *_supply(zeta, effective_height), array_density, cf0, gamma, c_chi,
                  results=(len(Optimum._fields),))
    return Optimum(*np.moveaxis(rows, -1, 0))
