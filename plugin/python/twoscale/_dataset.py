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


def _add_turbines(data: xr.Dataset, parts: Mapping[str, Any], rows: str) -> None:
    data.coords["turbine"] = np.arange(len(parts["turbine_labels"]))
    for name, labels in zip(("farm", "id", "type"), zip(*parts["turbine_labels"])):
        data.coords[f"turbine_{name}"] = ("turbine", list(labels))
    for name, units, meaning, numbers in parts["by_turbine"]:
        variable = ("turbine", np.asarray(numbers), _attributes(units, meaning))
        if name in ("lat", "lon", "x", "y"):
            data.coords[f"turbine_{name}"] = variable
        elif not np.isnan(numbers).all():
            data[f"turbine_{name}"] = variable
    for name, units, meaning, numbers in parts["by_time_and_turbine"]:
        values = np.asarray(numbers).reshape(data.sizes[rows], -1)
        data[f"turbine_{name}"] = ((rows, "turbine"), values, _attributes(units, meaning))


def dataset_of(parts: Mapping[str, Any], summary: Mapping[str, Any]) -> xr.Dataset:
    farms = summary["farms"]
    seconds = np.asarray(parts["times"]).astype(np.int64)
    rows = "state" if parts["climate"] else "time"
    variables: dict[str, Any] = {}
    for name, units, meaning, labels, numbers in parts["by_time"]:
        values = np.asarray(numbers).reshape(len(farms), -1)
        if labels:
            values = np.array(labels, object)[values.astype(int)]
        variables[name] = (("farm", rows), values, _attributes(units, meaning))
    data = xr.Dataset(
        {**variables, **_farm_figures(farms)},
        {"farm": [farm["name"] for farm in farms],
         "cluster": ("farm", [farm["cluster"] for farm in farms]),
         rows: np.arange(len(seconds)) if parts["climate"] else seconds.astype("M8[s]").astype("M8[ns]")},
        {"source": f"twoscale {summary['version']}",
         "warnings": "\n".join(summary["warnings"]),
         "assumptions": "\n".join(summary["assumptions"]),
         "summary": json.dumps(summary, ensure_ascii=False)})
    if parts["turbine_labels"]:
        _add_turbines(data, parts, rows)
    return data
