"""The numbers that a model gives: values at points in space, extrema and integrals."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments as check
from . import _c
from ._c import library
from ._call import (
    Handle,
    Progress,
    call,
    call_with_progress,
    default_options,
)
from ._dataset import Dataset
from ._errors import ArgumentError
from ._extreme import Extreme, extreme_at
from ._queries import Queries, component_number


class Measuring(Queries):
    """A part of Model."""

    def locate(
        self, points: ArrayLike, tolerance: float = 1e-9, *, progress: Progress | None = None
    ) -> tuple[NDArray[np.int32], NDArray[np.float64]]:
        """The patches and the parameters of points in space; -1 and NaN for those outside.

        `points` has the shape (..., 3), or as many columns as the geometry. A point may be as far
        off as `tolerance` times the model's diagonal, and then its nearest point is found.
        """
        rows, options = self._points(points), _probe_options(tolerance)
        patches = np.empty(rows.shape[:-1], np.int32)
        parameters = np.empty((*patches.shape, self.dimension))
        call_with_progress(
            library.hcmap_model_locate,
            *(self._handle, options, patches.size, rows.ctypes, patches.ctypes, parameters.ctypes),
            hook=options.progress,
            progress=progress,
        )
        return patches, parameters

    def probe(
        self,
        points: ArrayLike,
        field: str,
        tolerance: float = 1e-9,
        *,
        progress: Progress | None = None,
    ) -> NDArray[np.float64]:
        """A field at points in space, as (..., components); NaN outside. See `locate`."""
        rows, name = self._points(points), self.field_names[self._field(field)]
        values = self._sample(rows, [name], tolerance, progress).point_data[name]
        return values.reshape((*rows.shape[:-1], self.component_count(name)))

    def extrema(self, field: str, component: int | str | None = None) -> tuple[Extreme, Extreme]:
        """The least and the greatest value of a field: of its magnitude, or of one component."""
        points = self._extreme_points(field, component)
        self._warn(points.warnings, 2)
        return extreme_at(points, 0, self.dimension), extreme_at(points, 1, self.dimension)

    def integrate(
        self,
        function: str = "1",
        *,
        above: tuple[str, float] | None = None,
        below: tuple[str, float] | None = None,
        on: tuple[str, float] | None = None,
        boundary: bool | str = False,
        tolerance: float = 1e-8,
        progress: Progress | None = None,
    ) -> float | NDArray[np.float64]:
        """The integral of a formula or a field: a float, or an array for a vector or a tensor.

        It is over the domain, its `boundary`, which is True or one of `boundary_names`, or the part
        `above`, `below` or `on` a level set, which is given as (field, value). On the boundary and
        a level set, `normal` is theirs.
        """
        if not isinstance(boundary, (bool, np.bool_, str)):
            raise TypeError(f"boundary must be a bool or a name, not {type(boundary).__name__}")
        levels = {"above": above, "below": below, "level_set": on}
        regions = [name for name, level in levels.items() if level is not None]
        regions += ["boundary"] if boundary or boundary == "" else []
        if len(regions) > 1:
            raise ArgumentError("give at most one of above, below, on and boundary")
        region = regions[0] if regions else "domain"
        name = boundary if isinstance(boundary, str) else ""
        result = self._integrals(
            function, [], region, levels.get(region), name, tolerance, progress
        )
        self._warn(result.warnings, 2)
        values = result.cell_data["Integral"][0]
        return np.array(values) if values.ndim else float(values)

    def _points(self, points: ArrayLike) -> NDArray[np.float64]:
        rows = check.reals(points, "points")
        rows = rows.reshape(0, 3) if rows.shape == (0,) else rows
        if rows.shape[-1:] not in ((3,), (self.component_count(),)):
            raise ArgumentError(
                f"points must have the shape (n, {self.component_count()}), not {rows.shape}"
            )
        missing = 3 - rows.shape[-1]
        return np.pad(rows, [(0, 0)] * (rows.ndim - 1) + [(0, missing)]) if missing else rows

    def _sample(
        self,
        points: ArrayLike,
        fields: Iterable[str],
        tolerance: float,
        progress: Progress | None,
        as_line: bool = False,
    ) -> Dataset:
        rows, options = self._points(points), _probe_options(tolerance)
        options.fields, options.as_line = self._selection(fields), as_line
        result = Handle(library.hcmap_dataset_destroy)
        call_with_progress(
            library.hcmap_probe_extract,
            *(self._handle, options, rows.size // 3, rows.ctypes, result.out),
            hook=options.progress,
            progress=progress,
        )
        return Dataset(result, polygonal=True)

    def _integrals(
        self,
        function: str | None,
        fields: Iterable[str],
        region: str,
        level: tuple[str, float] | None,
        boundary_name: str,
        tolerance: float,
        progress: Progress | None,
        piece: int = 0,
        piece_count: int = 1,
    ) -> Dataset:
        options = default_options(_c.IntegralOptions, library.hcmap_integral_options_init)
        options.boundary_name = check.text(boundary_name, "boundary")
        options.piece, options.piece_count = piece, piece_count
        options.region, options.fields = _c.REGIONS.index(region), self._selection(fields)
        options.function = None if function is None else check.text(function, "function")
        options.tolerance = check.real(tolerance, "tolerance")
        if level is not None:
            field, value = level
            options.field, options.value = self._field(field), check.real(value, "the value")
        result = Handle(library.hcmap_dataset_destroy)
        arguments = self._handle, options, result.out
        call_with_progress(
            library.hcmap_integral_extract, *arguments, hook=options.progress, progress=progress
        )
        return Dataset(result, polygonal=True)

    def _extreme_points(self, field: str, component: int | str | None) -> Dataset:
        result = Handle(library.hcmap_dataset_destroy)
        arguments = self._field(field), component_number(component)
        call(library.hcmap_extrema_extract, self._handle, *arguments, result.out)
        return Dataset(result, polygonal=True)


def _probe_options(tolerance: float) -> _c.ProbeOptions:
    options = default_options(_c.ProbeOptions, library.hcmap_probe_options_init)
    options.tolerance = check.real(tolerance, "tolerance")
    return options
