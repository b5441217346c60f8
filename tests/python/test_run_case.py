"""twoscale.run_case on the example's twin, against the command."""

import shutil
import sys
from pathlib import Path

import numpy as np
import pytest
import xarray as xr
from conftest import check_against_files, command, refused, run, summary

import twoscale

ON_RANKS = """
import twoscale
from mpi4py import MPI

world = MPI.COMM_WORLD
if world.rank > 0:
    twoscale.run_case("case.yaml", "couple", world.Split(1)).to_netcdf(f"rank{world.rank}.nc")
else:
    world.Split(0)
try:
    twoscale.run_case("nowhere.yaml", comm=world)
except twoscale.InputError as error:
    assert world.allgather(error.code) == 3 * ["cannot-read"]
else:
    world.Abort()
"""


@pytest.mark.parametrize("name, column", [("diagnose", "zeta"), ("hindcast", "power"), ("couple", "z0_next")])
def test_a_twin_gives_the_commands_numbers_and_files(twin, name, column):
    command(name, "case.yaml")
    Path("out").rename("expected")
    result = twoscale.run_case(Path("case.yaml"), name)
    check_against_files(result, summary("expected"), "expected")
    assert result[column].notnull().any()
    run("diff", "-r", "-x", "cache", "out", "expected")
    if name != "diagnose":
        np.testing.assert_allclose(result.turbine_power.sum("turbine", skipna=False), result.power[0], rtol=1e-5)


def test_each_rank_of_a_communicator_gets_the_whole_result_or_the_same_error(twin, monkeypatch):
    for name in ["OMPI_ALLOW_RUN_AS_ROOT", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "OMPI_MCA_rmaps_base_oversubscribe"]:
        monkeypatch.setenv(name, "1")
    monkeypatch.setenv("PRTE_MCA_rmaps_default_mapping_policy", ":oversubscribe")  # from Open MPI 5 on
    run("timeout", "300", "mpirun", "-n", "3", sys.executable, "-B", "-c", ON_RANKS)
    shutil.rmtree("out")
    expected = twoscale.run_case("case.yaml", "couple")
    for rank in [1, 2]:
        with xr.open_dataset(f"rank{rank}.nc") as result:
            xr.testing.assert_identical(result, expected)


def test_bad_calls_are_refused(twin):
    assert "couple" in refused("bad-call", twoscale.run_case, "case.yaml", "run").remedy
    refused("bad-call", twoscale.run_case, "case.yaml", comm=2)
    assert "nowhere.yaml" in refused("cannot-read", twoscale.run_case, "nowhere.yaml").cause
    ours = twoscale.Farm(name="A", turbines="turbines.csv")
    assert "run_case" in refused("not-wind-at-point", twoscale.hindcast, "control/wrfout*", ours).remedy
