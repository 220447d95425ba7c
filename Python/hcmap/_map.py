"""The combinatorial map of a hierarchical mesh, and numberings of its cells."""

from __future__ import annotations

import ctypes
import threading
from collections.abc import Iterable, Sequence
from typing import Any, Callable, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments as check
from . import _c
from ._c import library
from ._call import Handle, call
from ._errors import ArgumentError
from ._grid import CELL, Interface, cell_records, create_grid, grid_arguments, leaf_records

Darts = NDArray[np.int64]


class Cell(NamedTuple):
    """A cell of one level, with an index for each axis."""

    level: int
    patch: int
    indices: tuple[int, ...]


class Location(NamedTuple):
    """A dart's corners and side in its cell. A corner has bit k at the upper end of axis k."""

    cell: Cell
    tail: int
    head: int
    side: int


class Map:
    """The combinatorial map of a hierarchical mesh of 1, 2 or 3 dimensions.

    sizes[level]: the cells along each axis; with several patches, a list of those. In place of a
        number, a list gives the children of each span of the level before. Each level after the
        last halves the one before it.
    leaves[level]: the elements of that level, as index tuples. By default, all of level 0.
    interfaces: the sides that are glued.
    periodic: the axes whose ends are glued, for one patch.

    Wherever cells are taken, a tuple may start with its patch, which is otherwise 0. A k-cell
    (0: vertex, 1: edge, 2: face; k = the dimension: element) is named by k and any of its darts.
    """

    __module__ = "hcmap"

    def __init__(
        self,
        sizes: Iterable[Any],
        leaves: Iterable[ArrayLike] | None = None,
        *,
        interfaces: Iterable[Interface] = (),
        periodic: Iterable[int] = (),
    ) -> None:
        grid = create_grid(sizes, interfaces, periodic)
        handle = Handle(library.hcmap_map_destroy)
        if leaves is None:
            call(library.hcmap_map_create, grid, handle.out)
        else:
            shape = library.hcmap_grid_dimension(grid), library.hcmap_grid_patch_count(grid)
            records = leaf_records(*shape, leaves)
            call(library.hcmap_map_from_leaves, grid, len(records), records.ctypes, handle.out)
        self._hold(handle, handle)

    @classmethod
    def _borrow(cls, address: int, lender: Handle) -> Map:
        """Reads a model's map, and copies it before the first change."""
        borrowed = cls.__new__(cls)
        borrowed._hold(address, lender)
        return borrowed

    def _hold(self, pointer: Handle | int, owner: Handle) -> None:
        self._pointer = pointer
        # It keeps the grid alive, so it stays even when a borrowed map has been copied.
        self._owner = owner
        self._grid = library.hcmap_map_grid(pointer)
        # ctypes lets other threads run during a call, and none may see a change half made.
        self._lock = threading.Lock()

    @property
    def dimension(self) -> int:
        return int(library.hcmap_grid_dimension(self._grid))

    @property
    def patch_count(self) -> int:
        return int(library.hcmap_grid_patch_count(self._grid))

    @property
    def level_count(self) -> int:
        """One more than the level of the finest element."""
        return int(self._ask(library.hcmap_map_level_count))

    @property
    def memory_used(self) -> int:
        """In bytes; close, but not exact."""
        return int(self._ask(library.hcmap_map_memory_used))

    def size(self, level: int, patch: int = 0) -> tuple[int, ...]:
        """The cells along each axis of a level, whether or not it has elements."""
        level = check.integer(level, "level", 0, library.hcmap_grid_level_limit(self._grid) - 1)
        patch = check.integer(patch, "patch", 0, self.patch_count - 1)
        axes = range(self.dimension)
        return tuple(library.hcmap_grid_spans(self._grid, level, patch, axis) for axis in axes)

    def leaves(self, level: int) -> NDArray[np.int64]:
        """A level's elements, a row of indices each, led by the patch if there are several."""
        found = _List(library.hcmap_cell_list_free)
        self._call(library.hcmap_map_leaves, check.integer(level, "level"), found)
        records = found.array(CELL)
        indices = records["index"][:, : self.dimension]
        return np.column_stack((records["patch"], indices)) if self.patch_count > 1 else indices

    def darts(self) -> Darts:
        """All darts, in rising order. They have the paper's numbers, which are not consecutive."""
        return self._darts(library.hcmap_map_darts)

    def phi(self, i: int, darts: ArrayLike) -> Darts:
        """phi_i of one dart or an array of them, for i = -1 and from 1 to the dimension.

        The result is -1 on the boundary, and for a dart that is not the map's.
        """
        given = check.integers(darts, "darts")
        results = np.empty_like(given)
        i = check.integer(i, "i", -1, self.dimension)
        self._call(library.hcmap_map_phi_many, i, given.size, given.ctypes, results.ctypes)
        return results[()]

    def cell_count(self, k: int) -> int:
        count = ctypes.c_int64()
        self._call(library.hcmap_map_cell_count, self._k(k), count)
        return count.value

    def cells(self, k: int) -> Darts:
        """One dart of each k-cell, in the order of `numbering`."""
        return self._darts(library.hcmap_map_cells, self._k(k))

    def boundary(self) -> Darts:
        """One dart of each face (in 2D, edge) on the boundary."""
        return self._darts(library.hcmap_map_boundary)

    def cell_darts(self, k: int, dart: int) -> Darts:
        """The darts of a k-cell, starting with `dart`."""
        return self._darts(library.hcmap_map_cell_darts, self._k(k), check.integer64(dart, "dart"))

    def adjacent(self, k: int, dart: int, j: int) -> Darts:
        """One dart of each j-cell that lies in a k-cell or holds it; for j = k, its neighbours."""
        dart = check.integer64(dart, "dart")
        return self._darts(library.hcmap_map_adjacent, self._k(k), dart, self._k(j, "j"))

    def element(self, dart: int) -> Cell:
        """The element that a dart belongs to."""
        cell = _c.Cell()
        if not self._ask(library.hcmap_map_element, check.integer64(dart, "dart"), cell):
            raise ArgumentError(f"the map has no dart {dart}")
        return self._cell(cell)

    def element_dart(self, level: int, cell: Sequence[int]) -> int:
        """A dart of an element; -1 if the cell is none."""
        record = cell_records(self._grid, level, [cell])
        return int(self._ask(library.hcmap_map_element_dart, record.ctypes))

    def locate(self, dart: int) -> Location:
        """Where a dart of any level lies, whether or not it is the map's."""
        found = _c.Location()
        if not library.hcmap_grid_locate(self._grid, check.integer64(dart, "dart"), found):
            raise ArgumentError(f"no level has a dart {dart}")
        return Location(self._cell(found.cell), found.tail, found.head, found.side)

    def numbering(self, k: int) -> Numbering:
        """Numbers 0, 1, 2... for the k-cells. A model's elements get their ElementId."""
        return Numbering(self, k)

    def validate(self) -> None:
        """Checks the axioms of a map on every dart. Raises Error with the first that is broken."""
        self._call(library.hcmap_map_validate)

    def refine(self, level: int, cells: ArrayLike) -> None:
        """Replaces elements of one level with their children. A call that fails changes nothing."""
        records = cell_records(self._grid, level, cells)
        self._change(library.hcmap_map_refine, len(records), records.ctypes)

    def coarsen(self, level: int, cells: ArrayLike) -> None:
        """Makes split cells of one level elements again, and so undoes `refine`."""
        records = cell_records(self._grid, level, cells)
        self._change(library.hcmap_map_coarsen, len(records), records.ctypes)

    def refine_around(self, k: int, dart: int) -> None:
        """Refines, once, each element that holds a vertex, edge or face."""
        self._change(library.hcmap_map_refine_around, self._k(k), check.integer64(dart, "dart"))

    def grade(self, max_jump: int = 1) -> None:
        """Refines until elements that share a vertex differ by at most `max_jump` levels."""
        self._change(library.hcmap_map_grade, check.integer(max_jump, "max_jump"))

    def copy(self) -> Map:
        handle = Handle(library.hcmap_map_destroy)
        self._call(library.hcmap_map_copy, handle.out)
        twin = Map.__new__(Map)
        twin._hold(handle, handle)
        return twin

    __copy__ = copy

    def __deepcopy__(self, memo: object) -> Map:
        return self.copy()

    def __getstate__(self) -> dict[str, Any]:
        return {**grid_arguments(self._grid), "leaves": self.copy()._all_leaves()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        Map.__init__(self, **state)

    def __contains__(self, dart: int) -> bool:
        return bool(self._ask(library.hcmap_map_has_dart, check.integer64(dart, "dart")))

    def __repr__(self) -> str:
        return (
            f"<hcmap.Map: dimension {self.dimension}, {self.patch_count} patches, "
            f"{self.level_count} levels, {self.cell_count(self.dimension)} elements>"
        )

    def _all_leaves(self) -> list[NDArray[np.int64]]:
        return [self.leaves(level) for level in range(self.level_count)]

    def _ask(self, function: Callable[..., Any], *arguments: object) -> Any:
        with self._lock:
            return function(self._pointer, *arguments)

    def _call(self, function: Callable[..., int], *arguments: object) -> None:
        with self._lock:
            call(function, self._pointer, *arguments)

    def _change(self, function: Callable[..., int], *arguments: object) -> None:
        with self._lock:
            if not isinstance(self._pointer, Handle):
                own = Handle(library.hcmap_map_destroy)
                call(library.hcmap_map_copy, self._pointer, own.out)
                self._pointer = own
            call(function, self._pointer, *arguments)

    def _darts(self, function: Callable[..., int], *arguments: object) -> Darts:
        found = _List(library.hcmap_dart_list_free)
        self._call(function, *arguments, found)
        return found.array(np.dtype(np.int64))

    def _k(self, k: int, name: str = "k") -> int:
        return check.integer(k, name, 0, self.dimension)

    def _cell(self, cell: _c.Cell) -> Cell:
        return Cell(cell.level, cell.patch, tuple(cell.index[: self.dimension]))


class Numbering:
    """Numbers from 0 up to its `len` for the k-cells that a map had when it was made."""

    __module__ = "hcmap"

    def __init__(self, map: Map, k: int) -> None:
        self._handle = Handle(library.hcmap_numbering_destroy)
        map._call(library.hcmap_numbering_create, map._k(k), self._handle.out)
        self._k = k
        self._corners_shape = map.cell_count(map.dimension), 2**map.dimension

    def __len__(self) -> int:
        return int(library.hcmap_numbering_count(self._handle))

    def __repr__(self) -> str:
        return f"<hcmap.Numbering: {len(self)} cells of dimension {self._k}>"

    def numbers(self, darts: ArrayLike) -> NDArray[np.int64]:
        """Of the cells that darts belong to; -1 for a dart that is not the map's."""
        return self._each(library.hcmap_numbering_number, check.integers(darts, "darts"))

    def darts(self, numbers: ArrayLike) -> Darts:
        """One of each cell; -1 for a number that is out of range."""
        return self._each(library.hcmap_numbering_dart, check.integers(numbers, "numbers"))

    def corners(self) -> NDArray[np.int64]:
        """For a numbering of vertices: (elements, 2**dimension), the first axis fastest."""
        corners = np.empty(self._corners_shape, np.int64)
        call(library.hcmap_numbering_corners, self._handle, 0, len(corners), corners.ctypes)
        return corners

    def _each(self, function: Callable[..., int], given: NDArray[np.int64]) -> NDArray[np.int64]:
        results = (function(self._handle, value) for value in given.ravel().tolist())
        return np.fromiter(results, np.int64, given.size).reshape(given.shape)[()]


class _List:
    """Owns a list that the library fills, for as long as any NumPy view of it lasts."""

    def __init__(self, free: Callable[..., None]) -> None:
        self._list = _c.List()
        self._as_parameter_ = ctypes.byref(self._list)
        self._free = free

    def array(self, dtype: np.dtype[Any]) -> NDArray[Any]:
        if self._list.count == 0:
            return np.empty(0, dtype)
        self.__array_interface__ = {
            "version": 3,
            "data": (self._list.items, False),
            "typestr": "|u1",
            "shape": (self._list.count * dtype.itemsize,),
        }
        return np.asarray(self).view(dtype)

    def __del__(self) -> None:
        self._free(self)
