"""Moves 20 turbines within a lease so that they make more energy. The climate and the lease are made up."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import LinearConstraint, NonlinearConstraint, minimize
from scipy.spatial import ConvexHull
from scipy.spatial.distance import pdist

import twoscale

Positions = NDArray[np.float64]  # a row of x and y for each turbine, m

TURBINE = twoscale.Turbine(curves=Path(__file__).parents[1] / "series/turbine.csv", diameter=240, hub_height=150)
CLIMATE = twoscale.Climate(direction=np.arange(0, 360, 45), frequency=[6, 7, 9, 8, 12, 27, 20, 11],
                           A=[8.5, 8.5, 9, 9, 10.5, 12, 11.5, 10], k=2.2, height=150)
LEASE = np.array([[0, 0], [7000, 0], [8000, 3500], [5000, 6000], [0, 5000]])  # convex, anticlockwise
SPACING = 4 * 240


def farm_at(positions: Positions) -> twoscale.Farm:
    return twoscale.Farm(name="Ours", x=positions[:, 0], y=positions[:, 1], turbine=TURBINE)


def improve(iterations: int = 25) -> tuple[Positions, Positions]:
    """Returns a plain grid that fills the lease, and the layout that the optimiser makes of it."""
    start = np.array([[x, y] for y in np.linspace(0, 4700, 4) for x in np.linspace(0, 6500, 5)])
    site = twoscale.Site(CLIMATE, farm_at(start), climate={"speed_step": 1})

    # The optimiser works in km and GWh, which are of like size here.
    def loss(kilometres: Positions) -> float:
        return -float(site.yearly_energy(*(1000 * kilometres.reshape(-1, 2).T)).sum()) / 1000

    edges = ConvexHull(LEASE / 1000).equations
    inside = LinearConstraint(np.kron(np.eye(len(start)), edges[:, :2]), -np.inf, np.tile(-edges[:, 2], len(start)))
    apart = NonlinearConstraint(lambda kilometres: pdist(kilometres.reshape(-1, 2)), SPACING / 1000, np.inf)
    # The model works in single precision, so its slopes need steps of some metres.
    best = minimize(loss, start.ravel() / 1000, method="SLSQP", constraints=[inside, apart],
                    options={"eps": 0.02, "maxiter": iterations, "ftol": 1e-3})
    return start, 1000 * best.x.reshape(-1, 2)


if __name__ == "__main__":
    layouts = improve()
    for label, layout in zip(("The grid", "The better layout"), layouts):
        result = twoscale.hindcast(CLIMATE, farm_at(layout), progress=False)
        print(f"{label} makes {result.net_MWh_per_year.item() / 1000:.1f} GWh a year.")
    print(layouts[1].round())
