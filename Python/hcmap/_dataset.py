"""Meshes, level sets and wireframes, as NumPy arrays on the library's own memory."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _arguments as check
from . import _c
from ._c import library
from ._call import Handle, decode, strings
from ._errors import ArgumentError

if TYPE_CHECKING:
    import pyvista
    from vtkmodules.vtkCommonDataModel import vtkPolyData, vtkUnstructuredGrid


class Block:
    """The memory of one array, which lasts as long as any NumPy view of it."""

    def __init__(self, dataset: Handle, array: _c.Array) -> None:
        self._free = library.hcmap_free
        self._address = None
        self._address = library.hcmap_dataset_take(dataset, array)
        self.__array_interface__ = {
            "version": 3,
            "data": (self._address, False),
            "typestr": np.dtype(_c.TYPES[array.type]).str,
            "shape": (array.tuples, array.components) if array.components > 1 else (array.tuples,),
        }

    def disown(self) -> None:
        """Leaves the release of the memory to another."""
        self._address = None

    def __del__(self) -> None:
        self._free(self._address)


class Dataset:
    """Cells and their arrays, in VTK's layout. It does not depend on the model that it came from.

    Cell i has the points `connectivity[offsets[i]:offsets[i + 1]]`. A data array has the shape
    (n,) if it has one component, else (n, components).
    """

    __module__ = "hcmap"

    dimension: int
    """Of the cells, 0 to 3."""
    points: NDArray[np.float64]
    """(n, 3)."""
    offsets: NDArray[np.int64]
    connectivity: NDArray[np.int64]
    cell_types: NDArray[np.uint8]
    """VTK's numbers."""
    point_data: dict[str, NDArray[Any]]
    cell_data: dict[str, NDArray[Any]]
    field_data: dict[str, NDArray[Any]]
    warnings: list[str]
    """Where the result falls short of what was asked."""

    # The name of the active vectors. Older pickles have none.
    _vectors: str | None = None

    def __init__(self, handle: Handle, *, polygonal: bool) -> None:
        groups: list[dict[str, NDArray[Any]]] = [{} for _ in _c.ASSOCIATIONS]
        self._roles: dict[tuple[str, str], str] = {}
        for index in range(library.hcmap_dataset_array_count(handle)):
            array = library.hcmap_dataset_array(handle, index).contents
            name = decode(array.name)
            groups[array.association][name] = np.asarray(Block(handle, array))
            if array.is_vectors:
                self._vectors = name
            if array.role:
                self._roles[_c.ASSOCIATIONS[array.association], name] = _c.ROLES[array.role]

        structure, self.point_data, self.cell_data, self.field_data = groups
        self.points = structure["Points"]
        self.offsets = structure["Offsets"]
        self.connectivity = structure["Connectivity"]
        self.cell_types = structure["Types"]
        self.dimension = library.hcmap_dataset_dimension(handle)
        self.warnings = strings(
            library.hcmap_dataset_warning_count, library.hcmap_dataset_warning, handle
        )
        self._polygonal = polygonal

    @property
    def triangles(self) -> NDArray[np.int64]:
        """(n, 3) point numbers; empty unless the cells have two dimensions."""
        if self.dimension != 2:
            return np.empty((0, 3), np.int64)
        if len(self.connectivity) != 3 * len(self.cell_types):
            raise ValueError("not all cells are triangles: use offsets and connectivity")
        return self.connectivity.reshape(-1, 3)

    @property
    def lines(self) -> NDArray[np.int64]:
        """(n, 2) point numbers, a row for each segment; empty unless the cells are curves."""
        if self.dimension != 1:
            return np.empty((0, 2), np.int64)
        if len(self.connectivity) == 2 * len(self.cell_types):
            return self.connectivity.reshape(-1, 2)
        if not self._polygonal:
            raise ValueError("Bezier curves are not lines: use offsets and connectivity")
        tails = np.delete(self.connectivity, self.offsets[1:] - 1)
        heads = np.delete(self.connectivity, self.offsets[:-1])
        return np.column_stack((tails, heads))

    def to_vtk(self) -> vtkPolyData | vtkUnstructuredGrid:
        """A vtkUnstructuredGrid of a mesh, else a vtkPolyData. It shares this one's memory."""
        from .vtk._convert import shared

        return shared(self)

    def to_pyvista(self) -> pyvista.PolyData | pyvista.UnstructuredGrid:
        """As `to_vtk`, for PyVista."""
        try:
            import pyvista
        except ImportError as error:
            raise ImportError("this needs PyVista: pip install pyvista") from error
        return pyvista.wrap(self.to_vtk())

    def plot(self, *arguments: Any, **options: Any) -> Any:
        """Shows it through PyVista, whose `plot` gets the arguments."""
        return self.to_pyvista().plot(*arguments, **options)

    def save(self, path: check.Path) -> None:
        """Writes the format that the name says: `.stl` by itself, and others through PyVista."""
        name = os.fsdecode(path)
        if not name.lower().endswith(".stl"):
            self.to_pyvista().save(name)
        elif self.dimension != 2 or np.any(np.diff(self.offsets) != 3):
            raise ArgumentError(f"{name}: STL holds only triangles; save as .vtp or .vtu instead")
        else:
            with open(name, "wb") as file:
                file.write(_stl(self.points[self.triangles]))

    def __repr__(self) -> str:
        return (
            f"<hcmap.Dataset: {len(self.points)} points, {len(self.cell_types)} cells of dimension "
            f"{self.dimension}, point data {list(self.point_data)}>"
        )


def _stl(corners: NDArray[np.float64]) -> bytes:
    facets = np.zeros(len(corners), [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("", "<u2")])
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    lengths = np.linalg.norm(normals, axis=1, keepdims=True)
    facets["normal"] = normals / np.where(lengths > 0, lengths, 1)
    facets["corners"] = corners
    return b"hcmap".ljust(80) + len(facets).to_bytes(4, "little") + facets.tobytes()
