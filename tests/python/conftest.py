"""What the Python tests share. The command is the one built beside the package, or that in TWOSCALE_PROGRAMS."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import twoscale

SOURCE = Path(__file__).resolve().parents[2]
PROGRAMS = Path(os.environ.get("TWOSCALE_PROGRAMS", Path(twoscale.__file__).parents[2] / "bin"))
TURBINE = {"curves": "turbine.csv", "diameter": 240, "hub_height": 150}
SECTORS = {"direction": [0, 90, 180, 270], "frequency": [15, 20, 25, 40], "A": [8, 9, 10, 11], "k": [2, 2, 2.2, 2.4]}


def run(*arguments):
    done = subprocess.run(arguments, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def command(*arguments):
    return run(PROGRAMS / "twoscale", *arguments)


def hindcast_by_command(**case):
    """Returns the figures of each farm in summary.json."""
    Path("case.yaml").write_text(json.dumps(case, ensure_ascii=False), encoding="utf-8")
    command("hindcast", "case.yaml")
    return summary()


def summary(folder="out"):
    return json.loads(Path(folder, "summary.json").read_text(encoding="utf-8"))["farms"]


def check_against_files(result, figures, folder="out"):
    """A Dataset must hold the numbers of the command's tables and of its summary."""
    table = pd.read_csv(Path(folder, "timeseries.csv")).dropna(axis=1, how="all")
    assert list(result.farm) == list(table.pop("farm").unique())
    if "time" in table:
        times = pd.to_datetime(table.pop("time")).dt.tz_localize(None)
        np.testing.assert_array_equal(result.time, times.unique())
    for name, column in table.items():
        if pd.api.types.is_numeric_dtype(column):
            np.testing.assert_allclose(result[name].values.ravel(), column, rtol=1e-6, err_msg=name)
        else:
            assert list(result[name].values.ravel()) == list(column.fillna("none"))
    if "energy" not in figures[0]:
        return
    for name in ["gross_MWh", "net_MWh", "blockage_loss"]:
        np.testing.assert_allclose(result[name], [farm["energy"][name] for farm in figures], rtol=1e-12)
    turbines = pd.read_csv(Path(folder, "turbine_energy.csv"), dtype={"id": str}).dropna(axis=1, how="all")
    for name in ["farm", "id"]:
        assert list(result[f"turbine_{name}"]) == list(turbines[name])
    for name, column in turbines.iloc[:, 3:].items():
        np.testing.assert_allclose(result[f"turbine_{name}"], column, rtol=1e-8, err_msg=name)


def refused(code, function, *arguments, **keys):
    with pytest.raises(twoscale.InputError) as caught:
        function(*arguments, **keys)
    assert caught.value.code == code, caught.value
    assert "/proc/" not in str(caught.value)
    return caught.value


def grid(columns, rows, east=0.0):
    """Positions in metres, on a skewed grid."""
    places = [(east + 1500.0 * i + 200 * j, 1700.0 * j) for j in range(rows) for i in range(columns)]
    return pd.DataFrame(places, columns=["x", "y"])


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Each test works in a folder of its own, which has the example's turbine."""
    monkeypatch.chdir(tmp_path)
    shutil.copy(SOURCE / "examples/series/turbine.csv", tmp_path)
    return tmp_path


@pytest.fixture
def wind():
    """The first 300 times of the example's series, which are in wind.csv too."""
    frame = pd.read_csv(SOURCE / "examples/series/wind.csv", comment="#", index_col=0, parse_dates=True).iloc[:300]
    frame.to_csv("wind.csv")
    return frame


@pytest.fixture
def twin(folder):
    shutil.copytree(SOURCE / "examples/northsea", folder, dirs_exist_ok=True, ignore=shutil.ignore_patterns("out"))
