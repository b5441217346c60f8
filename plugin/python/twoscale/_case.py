"""A call's arguments as the text of a case, with its tables in files that lie only in memory.

So the library's own readers understand and check a DataFrame or a Dataset, just as they would the same file.
"""

import datetime
import json
import os
import re
from collections.abc import Mapping, Sequence
from types import TracebackType
from typing import Any, Union

import numpy as np
import pandas as pd
import xarray as xr

from . import _core
from ._errors import InputError
from ._inputs import Climate, Farm, Turbine, table_of

Wind = Union[pd.DataFrame, xr.Dataset, Climate, Mapping[str, Any], str, "os.PathLike[str]", Sequence[Any]]
Farms = Union[Farm, Sequence[Farm]]


def csv_of(frame: pd.DataFrame, label: str) -> bytes:
    """An index counts as a column if it has a name or holds times."""
    if frame.columns.nlevels > 1:
        raise InputError("bad-call", f"{label} has several levels of headings", "Give each column one heading.")
    if isinstance(frame.index, pd.PeriodIndex):
        frame = frame.to_timestamp()
    if frame.index.names == [None] and frame.index.inferred_type in ("datetime64", "datetime", "date", "string"):
        frame = frame.rename_axis("time" if label.startswith("wind") else "name")
    named = [name for name in frame.index.names if name is not None and name not in frame.columns]
    text: str = (frame.reset_index(named) if named else frame).to_csv(index=False)
    return text.encode()


def netcdf_of(data: xr.Dataset, label: str) -> bytes:
    """In the classic format, without the packing and the attributes that only the Dataset's own file could hold."""
    def plain(attributes: Mapping[Any, Any]) -> dict[Any, Any]:
        return {key: value if isinstance(value, str) else np.asarray(value, float) for key, value in attributes.items()
                if isinstance(value, str) or np.asarray(value).dtype.kind in "iuf"}

    data = data.copy()
    data.attrs = plain(data.attrs)
    data.encoding = {}
    for variable in data.variables.values():
        variable.attrs = plain(variable.attrs)
        variable.encoding = {"dtype": "float64"} if variable.dtype.kind in "iuMm" else {}
    try:
        return bytes(data.to_netcdf(engine="scipy"))
    except (TypeError, ValueError, NotImplementedError) as error:
        raise InputError("bad-call", f"{label} holds something that NetCDF cannot: {error}",
                         "Keep only the weather's variables, with plain coordinates and times in UTC.") from None


class Case:
    """Holds the files while a `with` block lasts, and gives the errors from within it the arguments' names."""

    def __init__(self, caller: str) -> None:
        self._caller = caller
        self._labels: dict[int, str] = {}

    def __enter__(self) -> "Case":
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        for descriptor in self._labels:
            os.close(descriptor)
        if isinstance(error, InputError):
            error.cause, error.remedy = self.reworded(error.cause), self.reworded(error.remedy)
            error.args = (error.code, error.cause, error.remedy)

    def text(self, wind: Wind, farms: Farms, neighbours: Farms, keys: Mapping[str, Any]) -> str:
        for key in ("control", "farm_run", "output", "simulation_outputs"):
            if key in keys:
                raise InputError("bad-call", f"{self._caller} takes no {key}",
                                 "For a model's runs or for files of results, write a case file and call run_case.")
        if isinstance(wind, Mapping) and not isinstance(wind, xr.Dataset):
            wind = table_of("wind", wind)
        if isinstance(wind, (np.ndarray, pd.Series, xr.DataArray)) or wind is None:
            raise InputError("bad-call", f"wind is of the type {type(wind).__name__}, which has no headings",
                             "Give a DataFrame or a Dataset with a speed and a direction, a Climate, or a path.")
        case = {"control": self._plain(wind, "wind")}
        for key, value in {"farms": farms, "neighbours": neighbours or None, **keys}.items():
            if value is not None:
                case[key] = self._plain(value, key)
        return json.dumps(case, ensure_ascii=False)

    def reworded(self, message: str) -> str:
        """Puts an argument's name in place of its file, and a row from 0 in place of its line."""
        def label(match: re.Match[str]) -> str:
            name = self._labels.get(int(match[1]), match[0])
            return f"{name}, row {int(match[2]) - 2}" if match[2] and int(match[2]) > 1 else name

        for in_file, in_call in [(f"{self._caller}:1:", f"{self._caller}:"), (" in the case file", ""),
                                 ("relative to the case file", "relative to the working folder")]:
            message = message.replace(in_file, in_call)
        return re.sub(r"/proc/self/fd/(\d+)(?::(\d+))?", label, message)

    def _hold(self, contents: bytes, label: str) -> str:
        descriptor = _core.memory_file()
        self._labels[descriptor] = label
        with open(descriptor, "wb", closefd=False) as file:
            file.write(contents)
        return f"/proc/self/fd/{descriptor}"

    def _plain(self, value: Any, label: str) -> Any:
        """A value as JSON has it. `label` is its path among the arguments."""
        if isinstance(value, (Farm, Turbine)):
            value = value.case_keys()
        if isinstance(value, Climate):
            value = value.table()
        if isinstance(value, pd.DataFrame):
            return self._hold(csv_of(value, label), label)
        if isinstance(value, xr.Dataset):
            return self._hold(netcdf_of(value, label), label)
        if isinstance(value, Mapping):
            return {str(key): self._plain(item, f"{label}.{key}") for key, item in value.items() if item is not None}
        if isinstance(value, (datetime.date, np.datetime64)):
            return pd.Timestamp(value).isoformat()
        if isinstance(value, (np.ndarray, np.generic, xr.DataArray)):
            value = np.asarray(value).tolist()
        if isinstance(value, (list, tuple)):
            return [self._plain(item, f"{label}[{n}]") for n, item in enumerate(value)]
        if isinstance(value, os.PathLike):
            return os.fspath(value)
        if isinstance(value, (str, int, float)):
            return value
        raise InputError("bad-call", f"{label} is of the type {type(value).__name__}",
                         "Give what a case file would have there: a number, a text, a date, a list or a dict.")
