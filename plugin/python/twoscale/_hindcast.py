"""Whole hindcasts, from arrays or from a case file."""

import json
import os
from typing import Any

import xarray as xr

from . import _core
from ._case import Case, Farms, Wind
from ._dataset import dataset_of
from ._errors import InputError, warn


def hindcast(wind: Wind, farms: Farms, neighbours: Farms = (), *, turbine_series: bool = True, progress: bool = True,
             **keys: Any) -> xr.Dataset:
    """Each farm's and each turbine's power and energy in the wind at a point. No file is written.

    `wind` is a DataFrame or a Dataset with the headings of a series or a climate, a Climate, or the path of such a
    file. `keys` are any other keys of a case file, such as `surface_z0=0.03` or `series={"height": 100}`.
    `turbine_series=False` leaves out the values by time and turbine, which take most of the memory.
    """
    with Case("hindcast") as case:
        parts = _core.hindcast(case.text(wind, farms, neighbours, keys), bool(turbine_series), bool(progress))
    summary = json.loads(parts["summary"])
    for key in ("warnings", "assumptions"):
        summary[key] = [case.reworded(line) for line in summary[key]]
    warn(summary["warnings"])
    return dataset_of(parts, summary)


def run_case(case: "str | os.PathLike[str]", command: str = "hindcast", comm: Any = None, *,
             turbine_series: bool = True) -> xr.Dataset:
    """Runs `diagnose`, `hindcast` or `couple` on a case file or a windIO system, and writes the command's files.

    With an mpi4py communicator, each of its ranks must call this alike. They share the work, and each gets the whole
    result or the same error.
    """
    if comm is not None and not hasattr(comm, "py2f"):
        raise InputError("bad-call", f"comm is of the type {type(comm).__name__}",
                         "Give an mpi4py communicator, such as MPI.COMM_WORLD, or leave it out.")
    parts = _core.run_case(os.fsencode(case), command, None if comm is None else comm.py2f(), bool(turbine_series))
    summary = json.loads(parts["summary"])
    warn(summary["warnings"])
    return dataset_of(parts, summary)
