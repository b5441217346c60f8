"""The library's results as a Dataset."""

import json
from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr

#: By farm: the name, the section and the key in summary.json, the units and the meaning.
FIGURES = [
    ("gross_MWh", "energy", "gross_MWh", "MWh", "energy if each turbine stood alone"),
    ("net_MWh", "energy", "net_MWh", "MWh", "net energy"),
    ("net_low_MWh", "energy", "net_low_MWh", "MWh", "lower end of the net energy's 95% interval"),
    ("net_high_MWh", "energy", "net_high_MWh", "MWh", "upper end of the net energy's 95% interval"),
    ("own_wake_loss_MWh", "energy", "own_wake_loss_MWh", "MWh", "loss to the farm's own wakes"),
    ("global_blockage_loss_MWh", "energy", "global_blockage_loss_MWh", "MWh", "loss to global blockage"),
    ("neighbour_loss_MWh", "energy", "neighbour_loss_MWh", "MWh", "loss to other farms"),
    ("blockage_loss", "energy", "blockage_loss", "1", "share lost to the whole farm's slowdown; it holds most wakes"),
    ("capacity_factor", "energy", "capacity_factor", "1", "net energy over that at rated power"),
    ("gross_MWh_per_year", "yearly", "gross_MWh", "MWh", "gross energy of a mean year"),
    ("net_MWh_per_year", "yearly", "net_MWh", "MWh", "net energy of a mean year"),
]


def _attributes(units: str, meaning: str) -> dict[str, str]:
    return {"long_name": meaning, "units": units} if units else {"long_name": meaning}


def _farm_figures(farms: list[dict[str, Any]]) -> dict[str, Any]:
    variables: dict[str, Any] = {}
    for name, section, key, units, meaning in FIGURES:
        values = np.array([(farm.get(section) or {}).get(key) for farm in farms], float)
        if not np.isnan(values).all():
            variables[name] = ("farm", values, _attributes(units, meaning))
    takings = [{one["name"]: one["energy_MWh"] for one in farm.get("taken_by", [])} for farm in farms]
    takers = list(dict.fromkeys(name for taken in takings for name in taken))
    if takers:
        variables["taken_by"] = ("taken_by", takers)
        losses = [[taken.get(name, 0.0) for name in takers] for taken in takings]
        variables["taken_MWh"] = (("farm", "taken_by"), losses, _attributes("MWh", "energy lost to another farm"))
    return variables


def dataset_of(parts: Mapping[str, Any], summary: Mapping[str, Any]) -> xr.Dataset:
    farms = summary["farms"]
    coordinates: dict[str, Any] = {"farm": [farm["name"] for farm in farms],
                                   "cluster": ("farm", [farm["cluster"] for farm in farms])}
    times = np.asarray(parts["times"]).astype(np.int64).astype("M8[s]").astype("M8[ns]")
    coordinates.update({"state": np.arange(len(times))} if parts["climate"] else {"time": times})
    if parts["turbines"][0]:
        coordinates["turbine"] = np.arange(len(parts["turbines"][0]))
        for name, labels in zip(("farm", "id", "type"), parts["turbines"]):
            coordinates[f"turbine_{name}"] = ("turbine", labels)
    variables = _farm_figures(farms)
    for name, dimensions, units, meaning, labels, numbers in parts["arrays"]:
        values = np.asarray(numbers).reshape([len(coordinates[dimension]) for dimension in dimensions])
        variable = (dimensions, np.array(labels, object)[values.astype(int)] if labels else values,
                    _attributes(units, meaning))
        if name in ("turbine_lat", "turbine_lon", "turbine_x", "turbine_y"):
            coordinates[name] = variable
        elif len(dimensions) > 1 or not np.isnan(values).all():
            variables[name] = variable
    return xr.Dataset(variables, coordinates, {
        "source": f"twoscale {summary['version']}",
        "warnings": "\n".join(summary["warnings"]),
        "assumptions": "\n".join(summary["assumptions"]),
        "summary": json.dumps(summary, ensure_ascii=False)})
