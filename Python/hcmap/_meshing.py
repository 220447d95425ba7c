"""The datasets that a model gives: meshes, wireframes, level sets and slices."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Callable

from numpy.typing import ArrayLike

from . import _arguments as check
from . import _c
from ._c import library
from ._call import (
    Handle,
    Progress,
    call_with_progress,
    default_options,
)
from ._dataset import Dataset
from ._errors import ArgumentError
from ._queries import Queries, component_number


class Meshing(Queries):
    """A part of Model."""

    def level_set(
        self,
        field: str,
        values: ArrayLike,
        method: str = "exact",
        tolerance: float = 1e-3,
        cap: str | None = None,
        *,
        component: int | str | None = None,
        seed: ArrayLike | None = None,
        triangulate: bool = True,
        resolve_fields: bool = False,
        remesh: bool = False,
        edge_length: float = 0.0,
        balance: bool = False,
        fields: Iterable[str] | None = None,
        piece: int = 0,
        piece_count: int = 1,
        progress: Progress | None = None,
    ) -> Dataset:
        """The watertight surface, or curve, on which a field has one value or any of several.

        method: "exact", on the true spline, or "linear" along the mesh's own edges.
        tolerance: how far a facet may be from the true surface, as a share of the diagonal of
            `bounds`.
        cap: "above" or "below" closes the solid on that side with the domain's boundary.
        seed: a point; only the component nearest to it is extracted.
        triangulate: False gives a polygon for each loop round a cell.
        resolve_fields: whether "exact" also refines until the facets show `fields` to 0.2% of
            their ranges.
        remesh: whether "exact" gives fewer triangles, of a shape that is fit for a mesher.
        edge_length: with `remesh`, the longest edge, as a share of the diagonal; 0 for no limit.
        balance: whether the pieces share out the elements that are crossed, instead of all.
        fields, piece, piece_count, progress: as for `mesh`.
        """
        levels = check.reals(values, "values")
        if levels.ndim > 1:
            raise ArgumentError(f"values must be a number or a list, not of shape {levels.shape}")
        options = default_options(_c.LevelSetOptions, library.hcmap_level_set_options_init)
        options.field = self._field(field)
        options.component = component_number(component)
        options.values = levels.ctypes.data
        options.value_count = check.integer(levels.size, "the number of values")
        options.method = check.choice(method, "method", _c.METHODS)
        options.tolerance = check.real(tolerance, "tolerance")
        options.cap = check.choice("none" if cap is None else cap, "cap", _c.CAPS)
        options.triangulate = triangulate
        options.resolve_fields = resolve_fields
        options.remesh, options.edge_length = remesh, _edge_length(edge_length, remesh)
        options.balance = balance
        if seed is not None:
            options.search = _c.SEARCHES.index("seed")
            options.seed = _point(seed, "seed")
        extract = library.hcmap_level_set_extract
        return self._extract(extract, options, fields, piece, piece_count, progress)

    def slice(
        self,
        origin: ArrayLike,
        normal: ArrayLike,
        cap: str | None = None,
        tolerance: float = 1e-3,
        *,
        remesh: bool = False,
        edge_length: float = 0.0,
        balance: bool = False,
        fields: Iterable[str] | None = None,
        piece: int = 0,
        piece_count: int = 1,
        progress: Progress | None = None,
    ) -> Dataset:
        """Where a plane cuts the true shape, in facets that show fields to 0.2% of their ranges.

        cap: "above" gives the closed solid on the side that `normal` points to, and "below" the
            rest. The other arguments are those of `level_set`.
        """
        options = default_options(_c.SliceOptions, library.hcmap_slice_options_init)
        options.origin, options.normal = _point(origin, "origin"), _point(normal, "normal")
        options.cap = check.choice("none" if cap is None else cap, "cap", _c.CAPS)
        options.tolerance = check.real(tolerance, "tolerance")
        options.remesh, options.edge_length = remesh, _edge_length(edge_length, remesh)
        options.balance = balance
        extract = library.hcmap_slice_extract
        return self._extract(extract, options, fields, piece, piece_count, progress)

    def mesh(
        self,
        type: str = "conforming",
        subdivisions: int = 0,
        *,
        fields: Iterable[str] | None = None,
        piece: int = 0,
        piece_count: int = 1,
        ghost_levels: int = 0,
        split_jumps: bool = True,
        accuracy: float = 2e-3,
        cell_budget: int = 250_000,
        progress: Progress | None = None,
    ) -> Dataset:
        """The model as cells to look at.

        type: "conforming", linear cells without T-junctions; "elements" or "bezier", one linear or
            exact cell an element; "boundary", the outer surface only.
        subdivisions: pieces an edge, for "conforming" and "boundary". 0 splits each element as
            far as `accuracy` needs, a share of each field's range, while the cells stay within
            `cell_budget`. The field data "AccuracyReached" then gives the bound that holds.
        fields: the names of those to evaluate at the points; None is all.
        piece, piece_count: give only one share of the elements, with global ids.
        ghost_levels: layers of other pieces' elements to add.
        split_jumps: whether each side of a jump in those fields gets its own points.
        progress: called with a fraction that rises to 1. An exception from it stops the work.
        """
        options = default_options(_c.MeshOptions, library.hcmap_mesh_options_init)
        options.type = check.choice(type, "type", _c.MESH_TYPES)
        options.subdivisions = check.integer(subdivisions, "subdivisions")
        options.ghost_levels = check.integer(ghost_levels, "ghost_levels")
        options.split_jumps = split_jumps
        options.accuracy = check.real(accuracy, "accuracy")
        options.cell_budget = check.integer64(cell_budget, "cell_budget")
        extract = library.hcmap_mesh_extract
        return self._extract(extract, options, fields, piece, piece_count, progress)

    def wireframe(
        self,
        lines: str = "elements",
        *,
        fields: Iterable[str] | None = None,
        piece: int = 0,
        piece_count: int = 1,
        progress: Progress | None = None,
    ) -> Dataset:
        """Curved polylines, each once: the edges of "elements" or "patches", or the "control_net".

        "seams" gives the outline of each of `seams`. The other arguments are those of `mesh`.
        """
        options = default_options(_c.WireframeOptions, library.hcmap_wireframe_options_init)
        options.lines = check.choice(lines, "lines", _c.LINES)
        extract = library.hcmap_wireframe_extract
        return self._extract(extract, options, fields, piece, piece_count, progress)

    def _extract(
        self,
        extract: Callable[..., int],
        options: _c.LevelSetOptions | _c.SliceOptions | _c.MeshOptions | _c.WireframeOptions,
        fields: Iterable[str] | None,
        piece: int,
        piece_count: int,
        progress: Progress | None,
    ) -> Dataset:
        options.piece_count = check.integer(piece_count, "piece_count", 1)
        options.piece = check.integer(piece, "piece", 0, options.piece_count - 1)
        if fields is not None:
            options.fields = self._selection(fields)
        result = Handle(library.hcmap_dataset_destroy)
        call_with_progress(
            extract, self._handle, options, result.out, hook=options.progress, progress=progress
        )
        dataset = Dataset(result, polygonal=not isinstance(options, _c.MeshOptions))
        self._warn(dataset.warnings, 3)
        return dataset


def _edge_length(share: float, remesh: bool) -> float:
    if check.real(share, "edge_length") and not remesh:
        raise ArgumentError("edge_length needs remesh=True")
    return float(share)


def _point(value: ArrayLike, name: str) -> tuple[float, ...]:
    point = check.reals(value, name)
    if point.ndim != 1 or not 1 <= len(point) <= 3:
        raise ArgumentError(f"{name} must have 1 to 3 coordinates, not the shape {point.shape}")
    return (*point.tolist(), 0.0, 0.0)[:3]
