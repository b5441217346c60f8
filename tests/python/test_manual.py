"""The code in docs/python.md and the README runs."""

import importlib.util
import re
import shutil

from conftest import SOURCE


def test_the_manuals_code_runs_and_its_variables_exist(folder, monkeypatch):
    shutil.copytree(SOURCE / "examples", folder / "examples", ignore=shutil.ignore_patterns("out"))
    monkeypatch.chdir(folder / "examples/series")
    page = (SOURCE / "docs/python.md").read_text(encoding="utf-8")
    names = {}
    for block in re.findall(r"```python\n(.*?)```", page, re.DOTALL):
        if "py_wake" not in block or importlib.util.find_spec("py_wake"):
            exec(block, names)
    variables = re.findall(r"`(\w+_MWh\w*|turbine_(?:power|wind|inflow|farm|id))`", page)
    assert len(variables) > 10 and set(variables) <= set(names["result"].variables)
    assert names["by_turbine"].shape == (3,) and names["twin"].sizes["turbine"] == 144


def test_the_readmes_code_prints_the_tutorials_energy(monkeypatch, capsys):
    monkeypatch.chdir(SOURCE / "examples/series")
    (block,) = re.findall(r"```python\n(.*?)```", (SOURCE / "README.md").read_text(encoding="utf-8"), re.DOTALL)
    exec(block, {})
    assert round(float(capsys.readouterr().out) / 1000) == 2039
