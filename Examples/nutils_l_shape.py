"""Solves a Poisson problem on an L-shape with adaptive THB splines in Nutils, and draws it.

pip install nutils matplotlib
python nutils_l_shape.py
"""

from __future__ import annotations

from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.collections import LineCollection
from nutils import function, mesh, solver

import hcmap


def solve(steps: int) -> tuple[Any, Any, Any, dict[str, Any]]:
    """-laplace(u) = 1 with u = 0 on the boundary, refined where the residual is largest."""
    corners = [[x, y] for x in (-1, 0, 1) for y in (-1, 0, 1)][:8]
    topo, geom = mesh.multipatch([[0, 1, 3, 4], [1, 2, 4, 5], [3, 4, 6, 7]], 4, corners)
    jacobian = function.J(geom)
    for step in range(steps + 1):
        u = function.dotarg("u", topo.basis("th-spline", degree=2))
        walls = topo.boundary.integral(u**2 * jacobian, degree=4)
        slope = function.grad(u, geom)
        energy = topo.integral((slope @ slope / 2 - u) * jacobian, degree=4)
        arguments = solver.optimize(
            "u,", energy, constrain=solver.optimize("u,", walls, droptol=1e-12)
        )
        if step < steps:
            residual = (function.laplace(u, geom) + 1) ** 2 * jacobian**2
            errors = topo.integrate_elementwise(residual, degree=4, arguments=arguments)
            topo = topo.refined_by(np.flatnonzero(errors > np.quantile(errors, 0.8)))
    return topo, geom, u, arguments


def draw(topo: Any, geom: Any, u: Any, arguments: dict[str, Any]) -> hcmap.Model:
    plt.rc("lines", linewidth=0.8)
    model = hcmap.from_nutils(topo, geom, {"u": u}, degree=2, arguments=arguments)
    curves = model.level_set("u", np.arange(0.01, 0.15, 0.015), tolerance=1e-4)
    for lines, colour in (model.wireframe(), "silver"), (curves, "crimson"):
        plt.gca().add_collection(LineCollection(lines.points[lines.lines, :2], color=colour))
    plt.axis("scaled")
    plt.savefig("l_shape.png", dpi=90, bbox_inches="tight")
    return model


if __name__ == "__main__":
    print(draw(*solve(5)))
