"""Models of Nutils' topologies and functions.

A Nutils function does not know its space, so it is fitted in one after another until it is exact.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _arguments as check
from ._call import warn
from ._errors import ArgumentError
from ._model import Model
from ._spline import Reals, Spline

Space = dict[str, Any]

# As a share of the largest value.
_ROUNDING = 1e-12
_HIGHEST_GEOMETRY_DEGREE = 5
# Where fits are checked in each element: nowhere that they take a value.
_CHECKS = np.array([[0.1380, 0.4142, 0.7183], [0.8862, 0.6931, 0.2236], [0.5772, 0.0794, 0.9189]])


def from_nutils(
    topo: Any,
    geom: Any,
    fields: Mapping[str, Any] | None = None,
    degree: int | Sequence[int] = 2,
    arguments: Mapping[str, Any] | None = None,
) -> Model:
    """A model of a structured or multipatch topology, which `refined_by` may have refined.

    geom, fields: Nutils functions. A warning gives the error of one that is no spline.
    degree: that of the fields' bases.
    arguments: the values of the functions' arguments, such as a solver's result.

    The parameters count the cells of the coarsest mesh, along Nutils' axes.
    """
    patches = list(_patches(topo))
    degrees = list(degree) if isinstance(degree, Iterable) else [degree] * topo.ndims
    degrees = [check.integer(each, "degree") for each in degrees]
    if len(degrees) != topo.ndims:
        raise ArgumentError(f"there are {len(degrees)} degrees for {topo.ndims} axes")

    shape = [_Fitter(patch, geom, arguments).fit_geometry(degrees) for patch in patches]
    fits = {
        name: [_Fitter(patch, function, arguments).fit_field(degrees) for patch in patches]
        for name, function in (fields or {}).items()
    }
    warn(_shortfall("the geometry", shape, "refine the topology before refined_by"), 1)
    for name, each in fits.items():
        remedy = f"give the degree of its basis if that is not {degree}, or else a higher one"
        warn(_shortfall(f'the field "{name}"', each, remedy), 1)
    splines = {name: [fit.spline for fit in each] for name, each in fits.items()}
    return Model.from_splines([fit.spline for fit in shape], splines)


class _Patch:
    """A structured part of a topology."""

    def __init__(self, topo: Any, shape: Sequence[int], first_cell: int) -> None:
        self.topo, self.shape = topo, np.array(shape)
        # For each level: its elements' indices with the last axis fastest, and the first's number.
        self._levels: list[tuple[NDArray[np.int64], int]] = []
        number = 0
        for level, indices in enumerate(getattr(topo, "_indices_per_level", [range(len(topo))])):
            ends = np.array([first_cell, first_cell + np.prod(shape)]) << level * len(shape)
            begin, end = np.searchsorted(indices, ends)
            self._levels.append((np.asarray(indices[begin:end], int) - ends[0], number + begin))
            number += len(indices)
        self.leaves = [
            np.transpose(np.unravel_index(indices, self.shape << level))
            for level, (indices, _) in enumerate(self._levels)
        ]

    def sample(self, u: Reals) -> Any:
        elements, places = np.empty(len(u), int), np.empty_like(u)
        for level, (indices, first) in enumerate(self._levels):
            if len(indices):
                cells = np.minimum(u * 2**level, (self.shape << level) - 1).astype(int)
                wanted = np.ravel_multi_index(tuple(cells.T), tuple(self.shape << level))
                ranks = np.minimum(np.searchsorted(indices, wanted), len(indices) - 1)
                found = indices[ranks] == wanted
                elements[found] = first + ranks[found]
                places[found] = (u * 2**level - cells)[found]
        return self.topo._sample(elements, places)

    def check_points(self) -> Reals:
        places = _CHECKS[:, None, : len(self.shape)]
        levels = [(cells + places) / 2**level for level, cells in enumerate(self.leaves)]
        return np.asarray(np.concatenate(levels, axis=1), float).reshape(-1, len(self.shape))

    def knots(self, degrees: Sequence[int], repeats: Sequence[int], level: int = 0) -> list[Reals]:
        return [
            np.repeat(np.arange(n + 1) / 2**level, [degree + 1, *[inner] * (n - 1), degree + 1])
            for n, degree, inner in zip(self.shape << level, degrees, repeats)
        ]

    def spaces(self, degrees: Sequence[int]) -> Iterator[Space]:
        """On its elements: the smoothest, the continuous, and the discontinuous."""
        shared = {"degrees": degrees, "leaves": self.leaves}
        yield {**shared, "knots": self.knots(degrees, [1] * len(degrees))}
        for repeats in [max(p, 1) for p in degrees], [p + 1 for p in degrees]:
            if max(repeats) > 1:
                levels = [self.knots(degrees, repeats, level) for level in range(len(self.leaves))]
                yield {**shared, "level_knots": levels}


class _Fit:
    def __init__(self, spline: Spline, error: float, largest: float) -> None:
        self.spline, self.error, self.largest = spline, error, largest
        self.is_exact = error <= _ROUNDING * largest


class _Fitter:
    """One function on one patch."""

    def __init__(self, patch: _Patch, function: Any, arguments: Mapping[str, Any] | None) -> None:
        from nutils.function import Array, replace_arguments

        function = Array.cast(function)
        if missing := sorted(set(function.arguments) - set(arguments or ())):
            raise ArgumentError(f"arguments must give the value of {', '.join(missing)}")
        given = {name: np.asarray((arguments or {})[name]) for name in function.arguments}
        self._patch, self._function = patch, replace_arguments(function, given)
        self._checks = patch.check_points()
        self._truth = self._values(self._checks).reshape(len(self._checks), -1)

    def fit_geometry(self, degrees: Sequence[int]) -> _Fit:
        """An approximation stays on the coarsest mesh, where patches then still meet."""
        patch, dimension = self._patch, len(degrees)
        fit = self._fit({"degrees": 1, "knots": [[0, 0, n, n] for n in patch.shape]})
        for degree in range(1, _HIGHEST_GEOMETRY_DEGREE + 1):
            if fit.is_exact:
                return fit
            each = [degree] * dimension
            fit = self._fit({"degrees": degree, "knots": patch.knots(each, each)})
        if fit.is_exact:
            return fit
        return next((own for own in map(self._fit, patch.spaces(degrees)) if own.is_exact), fit)

    def fit_field(self, degrees: Sequence[int]) -> _Fit:
        """A rougher space must be exact, or far better."""
        fits = map(self._fit, self._patch.spaces(degrees))
        best = next(fits)
        while not best.is_exact and (fit := next(fits, None)):
            best = fit if fit.is_exact or fit.error < best.error / 100 else best
        return best

    def _values(self, u: Reals) -> NDArray[Any]:
        values = np.asarray(self._patch.sample(u).eval(self._function))
        return values.astype(float) if values.dtype == bool else values

    def _fit(self, space: Space) -> _Fit:
        spline = Spline.fit(self._values, **space)
        error = np.abs(spline.evaluate(self._checks) - self._truth).max()
        return _Fit(spline, float(error), float(np.abs(self._truth).max()))


def _patches(topo: Any) -> Iterator[_Patch]:
    from nutils import topology

    def without_groups(named: Any) -> Any:
        while isinstance(named, topology.WithGroupsTopology):
            named = named.basetopo
        return named

    topo = base = without_groups(topo)
    if isinstance(topo, topology.HierarchicalTopology):
        base = without_groups(topo.basetopo)
    parts = base._topos if isinstance(base, topology.MultipatchTopology) else [base]
    first_cell = 0
    for part in parts:
        if not isinstance(part, topology.StructuredTopology) or not 1 <= part.ndims <= 3:
            raise ArgumentError(
                "the topology must be of mesh.rectilinear, line or multipatch, with 1 to 3 axes "
                f"and before any trimming, not a {type(part).__name__}"
            )
        yield _Patch(topo, part.shape, first_cell)
        first_cell += len(part)


def _shortfall(what: str, fits: Sequence[_Fit], remedy: str) -> list[str]:
    error, largest = max(fit.error for fit in fits), max(fit.largest for fit in fits)
    if error <= _ROUNDING * largest:
        return []
    return [
        f"{what} is not a spline, and its fit is off by about {error:.1e} where its values reach "
        f"{largest:.1e}; {remedy}"
    ]
