"""One patch of a spline, from arrays or from a function."""

from __future__ import annotations

import ctypes
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Callable, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments as check
from . import _c, _producers
from ._c import library
from ._call import Handle, call, default_options, guarded
from ._errors import ArgumentError
from ._grid import CELL, leaf_records
from ._map import Map

if TYPE_CHECKING:
    from ._model import Model

Reals = NDArray[np.float64]
Leaves = Union[Map, Iterable[ArrayLike], None]


class Spline:
    """One patch: a B-spline, NURBS, HB or THB spline of 1 to 3 parameters. It never changes.

    degrees: one for each axis, or one for all.
    knots: a full knot vector for each axis. Each further level halves the spans of the one before.
    coefficients: (functions, components) or (functions,). The active functions come level by level,
        and within a level with the first axis fastest. They are not multiplied by the weights.
    weights: (functions,).
    leaves: a Map, or for each level its elements as index tuples. By default, all of level 0.
    truncated: THB rather than HB.
    level_knots: in place of `knots`, those of each level.
    periodic: the axes on which the last functions are the first ones again.
    """

    __module__ = "hcmap"

    def __init__(
        self,
        degrees: int | Sequence[int],
        knots: Iterable[ArrayLike] | None = None,
        coefficients: ArrayLike | None = None,
        weights: ArrayLike | None = None,
        leaves: Leaves = None,
        truncated: bool = True,
        *,
        level_knots: Iterable[Iterable[ArrayLike]] | None = None,
        periodic: Iterable[int] = (),
    ) -> None:
        if coefficients is None:
            raise TypeError("a spline needs coefficients")
        space = _Space(degrees, knots, level_knots, leaves, periodic)
        rows = check.reals(coefficients, "coefficients")
        if rows.ndim not in (1, 2):
            raise ArgumentError(
                f"coefficients must have the shape (functions, components), not {rows.shape}"
            )
        arrays = space.arrays
        arrays.truncated = truncated
        arrays.function_count = len(rows)
        arrays.components = check.integer(rows.shape[1] if rows.ndim > 1 else 1, "components")
        arrays.coefficients = rows.ctypes.data
        if weights is not None:
            column = check.reals(weights, "weights")
            if column.shape not in ((len(rows),), (len(rows), 1)):
                raise ArgumentError(
                    f"weights must have the shape ({len(rows)},), as there are that many "
                    f"coefficients, not {column.shape}"
                )
            arrays.weights = column.ctypes.data
        self._handle = Handle(library.hcmap_spline_destroy)
        call(library.hcmap_spline_create, arrays, self._handle.out)

    @classmethod
    def fit(
        cls,
        function: Callable[[Reals], ArrayLike],
        degrees: int | Sequence[int],
        knots: Iterable[ArrayLike] | None = None,
        leaves: Leaves = None,
        *,
        level_knots: Iterable[Iterable[ArrayLike]] | None = None,
        periodic: Iterable[int] = (),
    ) -> Spline:
        """The THB spline of a function, which it equals if that is a spline of the space.

        function: takes (n, dimension) parameters, and gives (n, components) or (n,) values.
        """
        space = _Space(degrees, knots, level_knots, leaves, periodic)
        arrays = space.arrays

        def values_at(u: Reals) -> Reals:
            values = check.reals(function(u), "the function's values")
            if values.shape[:1] != (len(u),):
                raise ArgumentError(
                    f"the function must give a row for each of {len(u)} points, not {values.shape}"
                )
            return values.reshape(len(u), -1)

        def fill(request: Any) -> None:
            samples, as_array = request.contents, np.ctypeslib.as_array
            u = as_array(samples.parameters, (samples.count, arrays.dimension)).copy()
            as_array(samples.values, (samples.count, arrays.components))[:] = values_at(u)

        arrays.components = values_at(space.some_points()).shape[1]
        with guarded(fill) as answer:
            callback = _c.Function(_c.Evaluate(answer))
            return cls._made_by(library.hcmap_spline_fit, arrays, callback)

    @classmethod
    def from_scipy(cls, spline: Any) -> Spline:
        """Of an NdBSpline, a BSpline, or the (t, c, k) of splrep or splprep."""
        return cls(**_producers.scipy_arrays(spline))

    @classmethod
    def from_splinepy(cls, spline: Any) -> Spline:
        """Of a Bezier, RationalBezier, BSpline or NURBS."""
        return cls(**_producers.splinepy_arrays(spline))

    @classmethod
    def from_splipy(cls, spline: Any) -> Spline:
        """Of a Curve, Surface or Volume."""
        return cls(**_producers.splipy_arrays(spline))

    @classmethod
    def from_pantr(cls, spline: Any) -> Spline:
        """Of a THBSpline or a Bspline."""
        return cls(**_producers.pantr_arrays(spline))

    @classmethod
    def _made_by(cls, make: Callable[..., int], *arguments: object) -> Spline:
        spline = cls.__new__(cls)
        spline._handle = Handle(library.hcmap_spline_destroy)
        call(make, *arguments, spline._handle.out)
        return spline

    @property
    def dimension(self) -> int:
        return int(self._arrays.dimension)

    @property
    def degrees(self) -> tuple[int, ...]:
        return tuple(self._arrays.degrees[: self.dimension])

    @property
    def periodic(self) -> tuple[int, ...]:
        return tuple(axis for axis in range(self.dimension) if self._arrays.periodic[axis])

    @property
    def truncated(self) -> bool:
        return bool(self._arrays.truncated)

    @property
    def knots(self) -> list[Reals]:
        """Those of level 0. Like all arrays here, they are copies."""
        return self.level_knots[0]

    @property
    def level_knots(self) -> list[list[Reals]]:
        """The levels that were given: one, if the others halve it."""
        count, step = self._arrays.knot_levels * self.dimension, self.dimension
        vectors = [_copy(knots.values, knots.count) for knots in self._arrays.knots[:count]]
        return [vectors[first : first + step] for first in range(0, count, step)]

    @property
    def coefficients(self) -> Reals:
        """(functions, components)."""
        count, components = self._arrays.function_count, self._arrays.components
        return _copy(self._arrays.coefficients, count * components).reshape(count, components)

    @property
    def weights(self) -> Reals | None:
        arrays = self._arrays
        return _copy(arrays.weights, arrays.function_count) if arrays.weights else None

    @property
    def leaves(self) -> list[NDArray[np.int64]] | None:
        """For each level its elements, with the first axis fastest. None is all of level 0."""
        if not self._arrays.leaves:
            return None
        cells = _copy(self._arrays.leaves, self._arrays.leaf_count, CELL)
        cells = cells[np.lexsort(cells["index"].T)]
        levels, indices = cells["level"], cells["index"][:, : self.dimension]
        return [indices[levels == level] for level in range(levels.max() + 1)]

    def evaluate(self, u: ArrayLike) -> Reals:
        """The values (..., components) at the parameters (..., dimension)."""
        return self._model.evaluate(0, u, "spline")

    def __getstate__(self) -> dict[str, Any]:
        names = "degrees", "level_knots", "coefficients", "weights", "leaves"
        return {name: getattr(self, name) for name in (*names, "truncated", "periodic")}

    def __setstate__(self, state: dict[str, Any]) -> None:
        Spline.__init__(self, **state)

    def __repr__(self) -> str:
        arrays, levels = self._arrays, len(self.leaves or [None])
        kind = "tensor-product" if levels == 1 else "THB" if self.truncated else "HB"
        return (
            f"<hcmap.Spline: {'rational ' * bool(arrays.weights)}{kind}, degrees {self.degrees}, "
            f"{levels} levels, {arrays.function_count} functions of {arrays.components} components>"
        )

    @property
    def _arrays(self) -> Any:
        return library.hcmap_spline_get_arrays(self._handle).contents

    @cached_property
    def _model(self) -> Model:
        from ._model import Model

        return Model.from_splines(None, {"spline": self})


class _Space:
    """Fills `arrays` but for the coefficients, and keeps alive what those point to."""

    def __init__(
        self, degrees: Any, knots: Any, level_knots: Any, leaves: Leaves, periodic: Iterable[int]
    ) -> None:
        if (knots is None) == (level_knots is None):
            raise TypeError("a spline needs either knots or level_knots")
        levels = [_axes(level) for level in ([knots] if level_knots is None else level_knots)]
        dimension = len(levels[0]) if levels else 0
        if not 1 <= dimension <= 3 or any(len(level) != dimension for level in levels):
            raise ArgumentError("each level needs a knot vector for each of 1 to 3 axes")
        degrees = list(degrees) if np.iterable(degrees) else [degrees] * dimension
        if len(degrees) != dimension:
            raise ArgumentError(f"there are {len(degrees)} degrees for {dimension} knot vectors")

        self.arrays = arrays = default_options(_c.SplineArrays, library.hcmap_spline_arrays_init)
        arrays.dimension, arrays.knot_levels = dimension, len(levels)
        arrays.degrees[:dimension] = [check.integer(degree, "a degree") for degree in degrees]
        for axis in periodic:
            if isinstance(axis, bool):
                raise TypeError("periodic must list the numbers of axes, not True or False")
            arrays.periodic[check.integer(axis, "a periodic axis", 0, dimension - 1)] = True
        self._knots = [vector for level in levels for vector in level]
        vectors = [_c.Knots(len(vector), vector.ctypes.data) for vector in self._knots]
        arrays.knots = (_c.Knots * len(vectors))(*vectors)
        if isinstance(leaves, Map):
            leaves = leaves._all_leaves()
        if leaves is not None:
            self._leaves = leaf_records(dimension, 1, leaves)
            arrays.leaf_count, arrays.leaves = len(self._leaves), self._leaves.ctypes.data

    def some_points(self) -> Reals:
        """Of the domain. They are more than a value has axes, so that a transposed one shows."""
        ends = [
            np.take(vector, [degree, -degree - 1], mode="wrap") if len(vector) else np.zeros(2)
            for vector, degree in zip(self._knots[: self.arrays.dimension], self.arrays.degrees)
        ]
        return np.column_stack([np.linspace(low, high, 9)[1:-1] for low, high in ends])


def _axes(knots: Iterable[Any]) -> list[Reals]:
    given = list(knots)
    is_flat = given and not np.iterable(given[0])
    vectors = [check.reals(vector, "knots") for vector in ([given] if is_flat else given)]
    if any(vector.ndim != 1 for vector in vectors):
        raise ArgumentError("knots must be a list of numbers for each axis; see level_knots")
    return vectors


def _copy(address: int, count: int, dtype: Any = np.float64) -> NDArray[Any]:
    array = np.empty(count, dtype)
    ctypes.memmove(array.ctypes.data, address, array.nbytes)
    return array
