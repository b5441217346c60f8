"""twoscale as a wind farm model of PyWake. Only this module needs PyWake."""

from typing import Any, NoReturn

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from py_wake.wind_farm_models.wind_farm_model import WindFarmModel

from . import _core
from ._errors import InputError, warn
from ._inputs import Farm, Turbine, flat
from ._site import prepare

Array = NDArray[np.float64]

#: The speeds at which a turbine's curves are read, m/s. In a stronger wind it stands still.
SPEEDS = np.arange(801) / 20
#: These do not apply, since PyWake weighs the states itself, and its curves hold their last value for ever.
IDLE_WARNINGS = ("[few-undated-rows]", "[unlikely-mean-wind]", "[late-cut-out]")


class TwoScale(WindFarmModel):  # type: ignore[misc]
    """Wakes, blockage and the atmosphere's response by twoscale's default models.

    `keys` are those of `twoscale.Site`, such as `surface_z0=0.03` on land. The atmosphere is kept from one call to the
    next for as long as the winds and the turbines stay the same.
    """

    # PyWake asks every model for these.
    externalWindFarms = ()
    turbulenceModel = None

    def __init__(self, site: Any, windTurbines: Any, **keys: Any) -> None:
        super().__init__(site, windTurbines)
        self._keys = keys
        self._prepared: tuple[Any, _core.Site] | None = None

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_prepared": None}

    def calc_wt_interaction(self, x_ilk: Array, y_ilk: Array, h_i: Any = None, type_i: Any = 0, wd: Any = None,
                            ws: Any = None, time: Any = False, n_cpu: Any = 1, wd_chunks: Any = None,
                            ws_chunks: Any = None, **kwargs: Any) -> tuple[Any, ...]:
        heights, _ = self.windTurbines.get_defaults(len(x_ilk), type_i, h_i)
        types = np.zeros(len(x_ilk), int) + type_i
        if x_ilk.size != len(types) or y_ilk.size != len(types):
            _refuse("positions that change with the wind", "Give one x and one y for each turbine.")
        if not isinstance(x_ilk, np.ndarray) or np.iscomplexobj(x_ilk + y_ilk):
            _refuse("automatic or complex-step gradients", "Use gradient_method=fd, with a step of some metres.")
        wd, ws = self.site.get_defaults(wd, ws, time)
        local = self.site.local_wind(x=x_ilk.ravel(), y=y_ilk.ravel(), h=heights, wd=wd, ws=ws, time=time)
        for key in ("WS_ilk", "WD_ilk", "TI_ilk"):
            if key in kwargs:
                local.add_ilk(key, kwargs.pop(key))
        self._check_inputs(kwargs)

        shape = (len(types), len(wd), len(ws) if time is False else 1)
        turbulence = local["TI_ilk"] if "TI_ilk" in local else np.full((1, 1, 1), np.nan)
        speeds, directions, intensities = (np.broadcast_to(values, shape).reshape(len(types), -1).T
                                           for values in (local["WS_ilk"], local["WD_ilk"], turbulence))
        if not np.isfinite(speeds + directions).all():
            raise InputError("not-a-number", "the site gives a wind that is no number", "Leave those times out.")
        # The means are rounded so that a site with one wind for all keeps its atmosphere for any number of turbines.
        veers = _turn(directions - directions[:, :1])
        heading = (directions[:, 0] + veers.mean(axis=1)) % 360
        states = np.round([np.minimum(speeds.mean(axis=1), SPEEDS[-1]), heading, intensities.mean(axis=1)], 9)
        kinds = sorted(set(zip(types.tolist(), np.asarray(heights, float).tolist())))
        likes = [kinds.index(kind) for kind in zip(types, heights)]
        site = self._site_for(states, kinds, (np.round(x_ilk.mean(), -5), np.round(y_ilk.mean(), -5)))
        found = site.solve(flat(x_ilk), flat(y_ilk), likes, flat(speeds), flat(_turn(directions - heading[:, None])))
        inflow, power = (np.asarray(values).reshape(-1, len(types)).T.reshape(shape) for values in found)
        inputs = {**kwargs, "x_ilk": x_ilk, "y_ilk": y_ilk, "type_i": types}
        thrust = self.windTurbines.ct(inflow, **self._type_argument(types))
        return inflow, np.broadcast_to(turbulence, shape), power, thrust, local, inputs

    def _flow_map(self, *arguments: Any, **keywords: Any) -> NoReturn:
        _refuse("flow maps", "The command twoscale hindcast writes a map of the mean deficit.")

    _aep_map = _flow_map

    def _check_inputs(self, given: dict[str, Any]) -> None:
        """Refuses whatever would make the turbines leave their plain curves."""
        required, optional = self.windTurbines.function_inputs
        names = [key.removesuffix("_ilk") for key, values in given.items()
                 if key != "h_ilk" and (key not in ("yaw_ilk", "tilt_ilk") or np.any(values))]
        names += [name for name in required if name != "type"]
        names += [name for name in optional if name in getattr(self.site, "ds", ())]
        if names:
            _refuse(f"the turbines' input {names[0]}",
                    "Leave it out, and give curves that depend only on the wind speed, at the site's air density.")

    def _type_argument(self, types: Any) -> dict[str, Any]:
        return {"type": types} if any("type" in names for names in self.windTurbines.function_inputs) else {}

    def _site_for(self, states: Array, kinds: list[tuple[int, float]], near: tuple[float, float]) -> _core.Site:
        """The site of a stand-in farm, which has one turbine of each type and height and lies `near` the layout."""
        signature = (states.tobytes(), kinds, near, self.windTurbines)
        if self._prepared is None or self._prepared[0] != signature:
            height = np.mean([height for _, height in kinds])
            wind = pd.DataFrame(dict(zip(("speed (m/s)", "direction (deg)", "TI (-)"), states))).dropna(axis=1)
            turbines = [self._turbine(*kind) for kind in kinds]
            spacing = 7 * max(self.windTurbines.diameter(kind) for kind, _ in kinds)
            farm = Farm(name="PyWake", x=near[0] + spacing * np.arange(len(kinds)), y=np.full(len(kinds), near[1]),
                        turbine=turbines)
            climate = {**self._keys.get("climate", {}), "height": height, "keep_stuck": True}
            site, warnings = prepare(wind, farm, (), {**self._keys, "climate": climate})
            warn(line for line in warnings if not line.endswith(IDLE_WARNINGS))
            self._prepared = signature, site
        return self._prepared[1]

    def _turbine(self, kind: int, height: float) -> Turbine:
        power, ct = self.windTurbines.power_ct(SPEEDS, **self._type_argument(kind))
        # A spline goes on beyond its table, to values that no rotor has.
        power, ct = np.maximum(power, 0), np.clip(ct, 0, 2)
        return Turbine(curves=pd.DataFrame({"wind_speed [m/s]": SPEEDS, "power [W]": power, "C_T": ct}),
                       diameter=self.windTurbines.diameter(kind), hub_height=height)


def _turn(degrees: Array) -> Array:
    """From −180 to 180."""
    return (degrees + 180) % 360 - 180


def _refuse(what: str, remedy: str) -> NoReturn:
    raise InputError("not-in-pywake-model", f"twoscale's model for PyWake cannot take {what}", remedy)
