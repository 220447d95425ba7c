"""Other packages' splines as the arguments of Spline. None of those packages is imported."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Arguments = dict[str, Any]


def scipy_arrays(spline: Any) -> Arguments:
    if isinstance(spline, (tuple, list)):
        t, c, k = spline
        c = np.transpose(c)
    else:
        _require(spline, "SciPy's NdBSpline or BSpline", "t", "c", "k")
        t, c, k = spline.t, spline.c, spline.k
    knots = list(t) if np.iterable(t[0]) else [t]
    degrees = np.broadcast_to(k, len(knots))
    # splrep pads the coefficients.
    used = tuple(slice(len(vector) - degree - 1) for vector, degree in zip(knots, degrees))
    return {"degrees": degrees, "knots": knots, "coefficients": _rows(c[used], len(knots))}


def splinepy_arrays(spline: Any) -> Arguments:
    _require(spline, "one patch of splinepy", "has_knot_vectors", "is_rational")
    bezier = [np.repeat([0.0, 1.0], degree + 1) for degree in spline.degrees]
    return {
        "degrees": spline.degrees,
        "knots": [list(v) for v in spline.knot_vectors] if spline.has_knot_vectors else bezier,
        "coefficients": spline.control_points,
        "weights": spline.weights if spline.is_rational else None,
    }


def splipy_arrays(spline: Any) -> Arguments:
    _require(spline, "Splipy's Curve, Surface or Volume", "bases", "controlpoints")
    return {
        "degrees": [basis.order - 1 for basis in spline.bases],
        "knots": [basis.knots for basis in spline.bases],
        "periodic": [axis for axis, basis in enumerate(spline.bases) if basis.periodic >= 0],
        **_points(_rows(spline.controlpoints, len(spline.bases)), spline.rational),
    }


def pantr_arrays(spline: Any) -> Arguments:
    _require(spline, "PaNTr's THBSpline or Bspline", "space", "control_points")
    space = spline.space
    if not hasattr(space, "grid"):
        return {
            "degrees": space.degrees,
            "knots": [axis.knots for axis in space.spaces],
            "periodic": [number for number, axis in enumerate(space.spaces) if axis.periodic],
            **_points(_rows(spline.control_points, space.dim), spline.is_rational),
        }

    levels = [space.level_space(level) for level in range(space.num_levels)]
    leaves: list[list[Any]] = [[] for _ in levels]
    for cell in range(space.grid.num_cells):
        leaves[space.grid.cell_level(cell)].append(space.grid.cell_multi_index(cell))
    order: list[int] = []
    for level, tensor in enumerate(levels):
        indices = np.unravel_index(space.active_function_indices(level), tensor.num_basis)
        order.extend(len(order) + np.lexsort(indices))
    knots = [[axis.knots for axis in tensor.spaces] for tensor in levels]
    halves = all(_halves(*axis) for pair in zip(knots, knots[1:]) for axis in zip(*pair))
    return {
        "degrees": space.degrees,
        "level_knots": knots[:1] if halves else knots,
        "leaves": leaves,
        "truncated": space.truncate,
        "coefficients": spline.control_points[order],
    }


def _require(spline: object, what: str, *attributes: str) -> None:
    if not all(hasattr(spline, attribute) for attribute in attributes):
        raise TypeError(f"the spline must be {what}, not {type(spline).__name__}")


def _rows(lattice: ArrayLike, dimension: int) -> NDArray[Any]:
    """From (n0, n1, ..., components) to rows in which the first axis is the fastest."""
    array = np.asarray(lattice)
    backwards = np.moveaxis(array, range(dimension), range(dimension)[::-1])
    return backwards.reshape(np.prod(array.shape[:dimension]), -1)


def _points(rows: NDArray[Any], is_homogeneous: bool) -> Arguments:
    if is_homogeneous:
        return {"coefficients": rows[:, :-1] / rows[:, -1:], "weights": rows[:, -1]}
    return {"coefficients": rows}


def _halves(coarse: NDArray[Any], fine: NDArray[Any]) -> bool:
    breaks = np.unique(coarse)
    halved = np.sort(np.concatenate([coarse, (breaks[1:] + breaks[:-1]) / 2]))
    return len(halved) == len(fine) and bool(np.abs(halved - fine).max() < 1e-14 * np.ptp(fine))
