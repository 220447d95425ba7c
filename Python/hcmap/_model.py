"""A spline model, and all that can be taken from it."""

from __future__ import annotations

import ctypes
from collections.abc import Iterable
from typing import Callable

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
    decode,
    default_options,
    strings,
    warn,
)
from ._dataset import Dataset
from ._errors import ArgumentError
from ._extreme import Extreme, extreme_at
from ._map import Map
from ._seam import Seam

# Evaluation reports no progress, so Ctrl-C is heard between calls of this many points.
_POINTS_PER_CALL = 1 << 20


def can_read(path: check.Path) -> bool:
    """Whether the start of a file looks like G+Smo's XML. No promise that it will read."""
    return bool(library.hcmap_can_read(check.path(path)))


def read(
    *paths: check.Path,
    geometry: str | None = None,
    find_interfaces: bool = True,
    seam_tolerance: float = 0.0,
    progress: Progress | None = None,
) -> Model:
    """Reads one or more `.xml` or `.xml.gz` files of G+Smo into one model, or raises Error.

    geometry: the name of the object that is the shape. By default the one whose name or form says
        so, else the first that can be, with a warning.
    find_interfaces: whether to glue sides that meet though no interface is listed for them.
    seam_tolerance: the widest gap between sides that is still glued, as a share of the diagonal.
    progress: called with a fraction that rises to 1. An exception from it stops the work.
    """
    model = Model(
        *paths,
        geometry=geometry,
        find_interfaces=find_interfaces,
        seam_tolerance=seam_tolerance,
        progress=progress,
    )
    warn(model.warnings, 1)
    return model


def read_options(
    geometry: str | None, find_interfaces: bool, seam_tolerance: float
) -> _c.ReadOptions:
    options = default_options(_c.ReadOptions, library.hcmap_read_options_init)
    options.geometry = None if geometry is None else check.text(geometry, "geometry")
    options.find_interfaces = find_interfaces
    options.seam_tolerance = check.real(seam_tolerance, "seam_tolerance")
    return options


class Model:
    """One geometry, its fields, and the hierarchical mesh that they live on. See `read`.

    A model never changes, and threads may share it. A `field` is one of `field_names`, and a
    `component` counts from 0, None being a vector's length or a scalar as it is.
    """

    __module__ = "hcmap"

    def __init__(
        self,
        *paths: check.Path,
        geometry: str | None = None,
        find_interfaces: bool = True,
        seam_tolerance: float = 0.0,
        progress: Progress | None = None,
    ) -> None:
        """As `read`, but leaves the warnings in `warnings` without issuing them."""
        if not paths:
            raise TypeError("a model needs at least one path")
        options = read_options(geometry, find_interfaces, seam_tolerance)
        self._handle = Handle(library.hcmap_model_destroy)
        call_with_progress(
            library.hcmap_model_read,
            *(check.paths(paths), len(paths), options, self._handle.out),
            hook=options.progress,
            progress=progress,
        )

    @property
    def dimension(self) -> int:
        """The number of parameters, 1 to 3."""
        return int(library.hcmap_model_dimension(self._handle))

    @property
    def patch_count(self) -> int:
        return int(library.hcmap_model_patch_count(self._handle))

    @property
    def elements_per_level(self) -> list[int]:
        """Summed over the patches, from level 0."""
        levels = range(library.hcmap_model_level_count(self._handle))
        return [library.hcmap_model_element_count(self._handle, level) for level in levels]

    @property
    def field_names(self) -> list[str]:
        return strings(
            library.hcmap_model_field_count, library.hcmap_model_field_name, self._handle
        )

    @property
    def function_names(self) -> list[str]:
        """The files' functions, which formulas can use."""
        return strings(
            library.hcmap_model_function_count, library.hcmap_model_function_name, self._handle
        )

    @property
    def geometry_name(self) -> str:
        return decode(library.hcmap_model_field_name(self._handle, _c.GEOMETRY))

    @property
    def geometry_choices(self) -> list[str]:
        """The names that `read` accepts as `geometry` for these files."""
        return strings(
            library.hcmap_model_geometry_choice_count,
            library.hcmap_model_geometry_choice,
            self._handle,
        )

    @property
    def warnings(self) -> list[str]:
        """What was odd about the files, or about the formula that made this model."""
        return strings(library.hcmap_model_warning_count, library.hcmap_model_warning, self._handle)

    @property
    def bounds(self) -> tuple[float, ...]:
        """The geometry's bounding box: xmin, xmax, ymin, ymax, zmin, zmax."""
        bounds = (ctypes.c_double * 6)()
        library.hcmap_model_bounds(self._handle, bounds)
        return tuple(bounds)

    @property
    def map(self) -> Map:
        """The map of the mesh. Each access gives a Map of its own, free to be changed."""
        return Map._borrow(library.hcmap_model_map(self._handle), self._handle)

    @property
    def seams(self) -> list[Seam]:
        """Each place where two sides meet, or nearly do."""
        numbers = range(library.hcmap_model_seam_count(self._handle))
        return [Seam._of(library.hcmap_model_seam(self._handle, i).contents) for i in numbers]

    def domain(self, patch: int) -> NDArray[np.float64]:
        """A patch's parameter range: (dimension, 2), low and high for each axis."""
        domain = np.empty((3, 2))
        call(library.hcmap_model_domain, self._handle, self._patch(patch), domain.ctypes)
        return domain[: self.dimension]

    def component_count(self, field: str | None = None) -> int:
        """Of a field, or with None of the geometry."""
        number = _c.GEOMETRY if field is None else self._field(field)
        return int(library.hcmap_model_field_components(self._handle, number))

    def field_range(self, field: str, component: int | None = None) -> tuple[float, float]:
        """Bounds on a field's values, close but not always attained."""
        bounds = (ctypes.c_double * 2)()
        number = self._field(field)
        call(library.hcmap_model_field_range, self._handle, number, _component(component), bounds)
        return bounds[0], bounds[1]

    def evaluate(self, patch: int, u: ArrayLike, field: str | None = None) -> NDArray[np.float64]:
        """A field, or with None the position, at parameters within the patch's `domain`.

        `u` has the shape (..., dimension), and the result (..., components). For a curve, a flat
        list of parameters will do.
        """
        patch = self._patch(patch)
        number = _c.GEOMETRY if field is None else self._field(field)
        dimension, components = self.dimension, self.component_count(field)
        parameters = check.reals(u, "u")
        if parameters.shape == (0,) or (dimension == 1 and parameters.ndim < 2):
            parameters = parameters.reshape(-1, dimension)
        if parameters.shape[-1:] != (dimension,):
            raise ArgumentError(f"u must have the shape (n, {dimension}), not {parameters.shape}")

        rows = parameters.reshape(-1, dimension)
        values = np.empty((len(rows), components))
        for first in range(0, len(rows), _POINTS_PER_CALL):
            part = rows[first : first + _POINTS_PER_CALL]
            try:
                call(
                    library.hcmap_model_evaluate,
                    *(self._handle, number, patch, len(part), part.ctypes, values[first:].ctypes),
                )
            except ArgumentError as error:
                if first == 0:
                    raise
                raise ArgumentError(f"{error} (counting from point {first})") from None
        return values.reshape((*parameters.shape[:-1], components))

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

    def extrema(self, field: str, component: int | None = None) -> tuple[Extreme, Extreme]:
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
        boundary: bool = False,
        tolerance: float = 1e-8,
        progress: Progress | None = None,
    ) -> float | NDArray[np.float64]:
        """The integral of a formula or a field: a float, or an array for a vector or a tensor.

        It is over the domain, its `boundary`, or the part `above`, `below` or `on` a level set,
        which is given as (field, value). On the boundary and a level set, `normal` is theirs.
        """
        if not isinstance(boundary, (bool, np.bool_)):
            raise TypeError(f"boundary must be a bool, not {type(boundary).__name__}")
        levels = {"above": above, "below": below, "level_set": on}
        regions = [name for name, level in levels.items() if level is not None]
        regions += ["boundary"] if boundary else []
        if len(regions) > 1:
            raise ArgumentError("give at most one of above, below, on and boundary")
        region = regions[0] if regions else "domain"
        is_field = function in self.field_names and not function.isidentifier()
        result = self._integrals(
            f'"{function}"' if is_field else function,
            [],
            region,
            levels.get(region),
            tolerance,
            progress,
        )
        self._warn(result.warnings, 2)
        values = result.cell_data["Integral"][0]
        return np.array(values) if values.ndim else float(values)

    def calculate(self, name: str, function: str, *, progress: Progress | None = None) -> Model:
        """A new model with one more field, or with another of that name. It shares this one's data.

        function: a formula, such as "von_mises(stress(u, 210e3, 0.3))". See docs/formulas.md.
        """
        texts = check.text(name, "name"), check.text(function, "function")
        model = self._made_by(
            library.hcmap_model_calculate, self._handle, *texts, progress=progress
        )
        self._warn(model.warnings, 2)
        return model

    def warp(self, vectors: str, scale: float = 1.0, *, progress: Progress | None = None) -> Model:
        """A new model, each point of which is moved by `scale` times a field or a formula.

        A scalar moves a surface along its normal. All fields keep their values.
        """
        arguments = check.text(vectors, "vectors"), check.real(scale, "scale")
        return self._made_by(library.hcmap_model_warp, self._handle, *arguments, progress=progress)

    def level_set(
        self,
        field: str,
        values: ArrayLike,
        method: str = "exact",
        tolerance: float = 1e-3,
        cap: str | None = None,
        *,
        component: int | None = None,
        seed: ArrayLike | None = None,
        triangulate: bool = True,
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
        fields, piece, piece_count, progress: as for `mesh`.
        """
        levels = check.reals(values, "values")
        if levels.ndim > 1:
            raise ArgumentError(f"values must be a number or a list, not of shape {levels.shape}")
        options = default_options(_c.LevelSetOptions, library.hcmap_level_set_options_init)
        options.field = self._field(field)
        options.component = _component(component)
        options.values = levels.ctypes.data
        options.value_count = check.integer(levels.size, "the number of values")
        options.method = check.choice(method, "method", _c.METHODS)
        options.tolerance = check.real(tolerance, "tolerance")
        options.cap = check.choice("none" if cap is None else cap, "cap", _c.CAPS)
        options.triangulate = triangulate
        if seed is not None:
            options.search = _c.SEARCHES.index("seed")
            options.seed = _point(seed, "seed")
        extract = library.hcmap_level_set_extract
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
        progress: Progress | None = None,
    ) -> Dataset:
        """The model as cells to look at.

        type: "conforming", linear cells without T-junctions; "elements" or "bezier", one linear or
            exact cell an element; "boundary", the outer surface only.
        subdivisions: pieces an edge, for "conforming" and "boundary". 0 is as fine as a smooth
            picture needs, within a cell budget.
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

    def __repr__(self) -> str:
        return (
            f"<hcmap.Model: dimension {self.dimension}, {self.patch_count} patches, "
            f"{sum(self.elements_per_level)} elements, fields {self.field_names}>"
        )

    @classmethod
    def _made_by(
        cls, make: Callable[..., int], *arguments: object, progress: Progress | None
    ) -> Model:
        model = cls.__new__(cls)
        model._handle = Handle(library.hcmap_model_destroy)
        hook = _c.Progress()
        call_with_progress(make, *arguments, hook, model._handle.out, hook=hook, progress=progress)
        return model

    def _extract(
        self,
        extract: Callable[..., int],
        options: _c.LevelSetOptions | _c.MeshOptions | _c.WireframeOptions,
        fields: Iterable[str] | None,
        piece: int,
        piece_count: int,
        progress: Progress | None,
    ) -> Dataset:
        options.piece_count = check.integer(piece_count, "piece_count", 1)
        options.piece = check.integer(piece, "piece", 0, options.piece_count - 1)
        if fields is not None:
            options.fields = self._selection([fields] if isinstance(fields, str) else fields)
        result = Handle(library.hcmap_dataset_destroy)
        call_with_progress(
            extract, self._handle, options, result.out, hook=options.progress, progress=progress
        )
        dataset = Dataset(result, polygonal=not isinstance(options, _c.MeshOptions))
        self._warn(dataset.warnings, 3)
        return dataset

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
        tolerance: float,
        progress: Progress | None,
    ) -> Dataset:
        options = _c.IntegralOptions()
        library.hcmap_integral_options_init(options, ctypes.sizeof(options))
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

    def _extreme_points(self, field: str, component: int | None) -> Dataset:
        result = Handle(library.hcmap_dataset_destroy)
        arguments = self._field(field), _component(component)
        call(library.hcmap_extrema_extract, self._handle, *arguments, result.out)
        return Dataset(result, polygonal=True)

    def _warn(self, sentences: list[str], depth: int) -> None:
        warn(sentences, depth)

    def _selection(self, fields: Iterable[str]) -> ctypes.Array[ctypes.c_bool]:
        wanted = (ctypes.c_bool * len(self.field_names))()
        for name in fields:
            wanted[self._field(name)] = True
        return wanted

    def _field(self, name: str) -> int:
        number = ctypes.c_int()
        call(library.hcmap_model_find_field, self._handle, check.text(name, "field"), number)
        return number.value

    def _own_name(self, name: str) -> str | None:
        """Of the field that a name stands for, if it stands for one."""
        try:
            return self.field_names[self._field(name)]
        except ArgumentError:
            return None

    def _patch(self, patch: int) -> int:
        return check.integer(patch, "patch", 0, self.patch_count - 1)


def _component(component: int | None) -> int:
    if component is None:
        return _c.MAGNITUDE
    return check.integer(component, "component", _c.MAGNITUDE)


def _probe_options(tolerance: float) -> _c.ProbeOptions:
    options = _c.ProbeOptions()
    library.hcmap_probe_options_init(options, ctypes.sizeof(options))
    options.tolerance = check.real(tolerance, "tolerance")
    return options


def _point(value: ArrayLike, name: str) -> tuple[float, ...]:
    point = check.reals(value, name)
    if point.ndim != 1 or not 1 <= len(point) <= 3:
        raise ArgumentError(f"{name} must have 1 to 3 coordinates, not the shape {point.shape}")
    return (*point.tolist(), 0.0, 0.0)[:3]
