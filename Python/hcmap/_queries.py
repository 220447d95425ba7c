"""What a model tells of itself, and the names of its fields."""

from __future__ import annotations

import ctypes
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments as check
from . import _c
from ._c import library
from ._call import (
    Handle,
    call,
    decode,
    strings,
    warn,
)
from ._errors import ArgumentError
from ._map import Map
from ._seam import Seam

# Evaluation reports no progress, so Ctrl-C is heard between calls of this many points.
_POINTS_PER_CALL = 1 << 20


class Queries:
    """The part of Model that the others build on."""

    _handle: Handle
    # What the original told of its files, if this one came from a pickle.
    _told: dict[str, Any] | None = None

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
    def boundary_names(self) -> list[str]:
        """The named parts of the boundary, in the order of their "BoundaryId"."""
        return strings(
            library.hcmap_model_boundary_count, library.hcmap_model_boundary_name, self._handle
        )

    @property
    def geometry_name(self) -> str:
        if self._told:
            return str(self._told["geometry_name"])
        return decode(library.hcmap_model_field_name(self._handle, _c.GEOMETRY))

    @property
    def geometry_choices(self) -> list[str]:
        """The names that `read` accepts as `geometry` for these files."""
        if self._told:
            return list(self._told["geometry_choices"])
        return strings(
            library.hcmap_model_geometry_choice_count,
            library.hcmap_model_geometry_choice,
            self._handle,
        )

    @property
    def warnings(self) -> list[str]:
        """What was odd about the files, or about the formula that made this model."""
        if self._told:
            return list(self._told["warnings"])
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
        number = self._field_or_geometry(field)
        return int(library.hcmap_model_field_components(self._handle, number))

    def field_range(self, field: str, component: int | str | None = None) -> tuple[float, float]:
        """Bounds on a field's values, close but not always attained."""
        bounds = (ctypes.c_double * 2)()
        number = self._field(field)
        call(
            library.hcmap_model_field_range,
            self._handle,
            number,
            component_number(component),
            bounds,
        )
        return bounds[0], bounds[1]

    def evaluate(self, patch: int, u: ArrayLike, field: str | None = None) -> NDArray[np.float64]:
        """A field, or with None the position, at parameters within the patch's `domain`.

        `u` has the shape (..., dimension), and the result (..., components). For a curve, a flat
        list of parameters will do.
        """
        patch = self._patch(patch)
        number = self._field_or_geometry(field)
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

    def __repr__(self) -> str:
        return (
            f"<hcmap.Model: dimension {self.dimension}, {self.patch_count} patches, "
            f"{sum(self.elements_per_level)} elements, fields {self.field_names}>"
        )

    def _warn(self, sentences: list[str], depth: int) -> None:
        warn(sentences, depth)

    def _selection(self, fields: Iterable[str]) -> ctypes.Array[ctypes.c_bool]:
        wanted = (ctypes.c_bool * len(self.field_names))()
        for name in [fields] if isinstance(fields, str) else fields:
            wanted[self._field(name)] = True
        return wanted

    def _field(self, name: str) -> int:
        number = ctypes.c_int()
        call(library.hcmap_model_find_field, self._handle, check.text(name, "field"), number)
        return number.value

    def _field_or_geometry(self, name: str | None) -> int:
        return _c.GEOMETRY if name is None else self._field(name)

    def _own_name(self, name: str) -> str | None:
        """Of the field that a name stands for, if it stands for one."""
        try:
            return self.field_names[self._field(name)]
        except ArgumentError:
            return None

    def _patch(self, patch: int) -> int:
        return check.integer(patch, "patch", 0, self.patch_count - 1)


def component_number(component: int | str | None) -> int:
    if component is None:
        return _c.MAGNITUDE
    if isinstance(component, str):
        return check.choice(component, "component", ("magnitude", "x", "y", "z")) - 1
    return check.integer(component, "component", _c.MAGNITUDE)
