"""Turbines, farms and climates, and the keys of a case that each stands for."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Union

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError

#: A path, a DataFrame with the file's headings, or the mapping that a case file would have for it.
File = Union[str, "os.PathLike[str]", pd.DataFrame, Mapping[str, Any]]


def flat(values: Any) -> NDArray[np.float64]:
    """As the library takes an array."""
    try:
        return np.array(values, np.float64).ravel()
    except (TypeError, ValueError) as error:
        raise InputError("not-a-number", f"an array does not hold plain numbers: {error}", "Give numbers.") from None


def table_of(subject: str, columns: Mapping[Any, Any]) -> pd.DataFrame:
    """Those of the columns that are given, side by side."""
    given = {name: np.atleast_1d(values) for name, values in columns.items() if values is not None}
    shapes = {values.shape for values in given.values()}
    if len(shapes) > 1 or any(len(shape) > 1 for shape in shapes):
        found = ", ".join(f"{name} {values.shape}" for name, values in given.items())
        raise InputError("lengths-differ", f"{subject} has arrays of the shapes {found}",
                         "Give flat arrays of one length.")
    return pd.DataFrame(given)


@dataclass(frozen=True, eq=False, kw_only=True)
class Turbine:
    """A kind of turbine, from a file or a table of `curves`, or from the arrays `speed`, `power` and `ct`.

    Speeds are in m/s and sizes in m. The power may be in W, kW or MW, since only one of those fits the rotor.
    `air_density` is that at which the curves are given.
    """

    curves: File | None = None
    speed: ArrayLike | None = None
    power: ArrayLike | None = None
    ct: ArrayLike | None = None
    diameter: float | None = None
    hub_height: float | None = None
    air_density: float | None = None
    name: str | None = None

    def case_keys(self) -> dict[str, Any]:
        arrays = table_of("the turbine", {"wind_speed [m/s]": self.speed, "power": self.power, "C_T": self.ct})
        if len(arrays.columns) != (3 if self.curves is None else 0):
            raise InputError("bad-call", "a Turbine needs either curves, or all of speed, power and ct",
                             "Give one of the two.")
        curves = arrays if self.curves is None else self.curves
        name = self.name or ("turbine" if isinstance(curves, pd.DataFrame) else None)
        return {"name": name, "curves": curves, "diameter": self.diameter, "hub_height": self.hub_height,
                "air_density": self.air_density}


@dataclass(frozen=True, eq=False, kw_only=True)
class Farm:
    """A farm or a neighbour.

    Its positions are `x` and `y`, or `lat` and `lon`, or else a file or a table of `turbines`. `turbine` is the one at
    every position, or a list with one for each. The other members are the case file's keys of those names.
    """

    name: str
    turbine: Turbine | Sequence[Turbine] | None = None
    x: ArrayLike | None = None
    y: ArrayLike | None = None
    lat: ArrayLike | None = None
    lon: ArrayLike | None = None
    ids: ArrayLike | None = None
    turbines: File | None = None
    turbine_types: Sequence[Turbine] | None = None
    origin: tuple[float, float] | None = None
    crs: str | None = None
    boundary: File | None = None
    in_service: Mapping[str, Any] | None = None
    held_by: str | None = None

    def case_keys(self) -> dict[str, Any]:
        subject = f'farm "{self.name}"'
        keys = {key: getattr(self, key) for key in
                ("name", "turbine", "turbines", "turbine_types", "origin", "crs", "boundary", "in_service", "held_by")}
        columns = {"name": self.ids, "x": self.x, "y": self.y, "lat": self.lat, "lon": self.lon}
        if isinstance(self.turbine, (list, tuple, np.ndarray)):
            if self.turbine_types is not None or not all(isinstance(one, Turbine) for one in self.turbine):
                raise InputError("bad-call", f"{subject} has a list as its turbine, beside turbine_types or of "
                                 "something else than Turbines", "Give only a Turbine for each position.")
            labels = {one: one.name or f"type {n + 1}" for n, one in enumerate(dict.fromkeys(self.turbine))}
            columns["type"] = [labels[one] for one in self.turbine]
            keys.update(turbine=None, turbine_types=[{**one.case_keys(), "name": labels[one]} for one in labels])
        arrays = table_of(subject, columns)
        placed = {"x", "y"} <= set(arrays) or {"lat", "lon"} <= set(arrays)
        if not (placed if self.turbines is None else arrays.columns.empty):
            raise InputError("bad-call", f"{subject} needs either arrays, or a file or a table of turbines",
                             "Give x and y, or lat and lon, or else turbines with no array and no list of Turbines.")
        return keys if self.turbines is not None else {**keys, "turbines": arrays}


@dataclass(frozen=True, eq=False, kw_only=True)
class Climate:
    """Weibull sectors at one `height` in m: the centre that the wind comes from, the frequency, A in m/s and k."""

    direction: ArrayLike
    frequency: ArrayLike
    A: ArrayLike
    k: ArrayLike
    height: float

    def table(self) -> pd.DataFrame:
        """One A or k may stand for all sectors."""
        columns = {"direction": self.direction, "frequency": self.frequency, "A": self.A, "k": self.k,
                   "height": self.height}
        return table_of("the climate", {name: np.full(np.size(self.direction), values) if np.ndim(values) == 0
                                        else values for name, values in columns.items()})
