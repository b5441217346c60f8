"""One site's atmosphere, kept for many layouts."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._case import Case, Farms, Wind
from ._errors import InputError, warn
from ._inputs import Farm, flat, table_of


def prepare(wind: Wind, farm: Farm, neighbours: Farms, keys: Mapping[str, Any]) -> tuple[_core.Site, list[str]]:
    """The library's site, and its warnings. A series stands for a climate, which then takes its keys."""
    if not isinstance(farm, Farm) or "clusters" in keys:
        raise InputError("bad-call", "a Site has one Farm, whose layout changes", "Give any others as neighbours.")
    climate = {**keys.get("series", {}), **keys.get("climate", {})}
    keys = {**keys, "model": "climate", "series": None, "climate": climate or None}
    with Case("Site") as case:
        site = _core.Site(case.text(wind, farm, neighbours, keys))
    return site, [case.reworded(line) for line in site.warnings]


class Site:
    """The atmosphere over a farm in each state of a climate, worked out once.

    The arguments are those of `hindcast`. The farm gives the turbine, the coordinate system and the place.
    """

    def __init__(self, wind: Wind, farm: Farm, neighbours: Farms = (), **keys: Any) -> None:
        self._site, warnings = prepare(wind, farm, neighbours, keys)
        warn(warnings)

    def yearly_energy(self, x: ArrayLike | None = None, y: ArrayLike | None = None, *,
                      lat: ArrayLike | None = None, lon: ArrayLike | None = None) -> NDArray[np.float64]:
        """Each turbine's net energy of a mean year in MWh, if the farm had these positions.

        Their number is free unless the farm has several types. Their spacing is not checked, so that an optimiser may
        try any layout. Several threads may call this at once.
        """
        layout = table_of("the layout", {"x": x, "y": y, "lon": lon, "lat": lat})
        if list(layout) not in (["x", "y"], ["lon", "lat"]):
            raise InputError("bad-call", "the layout needs either x and y, or lat and lon", "Give one of the pairs.")
        east, north = (flat(layout[name]) for name in layout)
        return np.asarray(self._site.energy(east, north, lat is not None))
