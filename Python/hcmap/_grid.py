"""The levels and cells of a map, from the nested lists in which users give them."""

from __future__ import annotations

import ctypes
import itertools
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments as check
from . import _c
from ._c import library
from ._call import Handle, call
from ._errors import ArgumentError

CELL = np.dtype(_c.Cell)


class Interface(NamedTuple):
    """Two whole sides that are glued. Side 2k is the lower end of axis k, and 2k + 1 the upper.

    Axis k of the first patch runs along `axes[k]` of the second, and against it if `reversed[k]`.
    The entries for the axis normal to the side are ignored. By default the axes pair up in order.
    """

    patches: tuple[int, int]
    sides: tuple[int, int]
    axes: Sequence[int] | None = None
    reversed: Sequence[bool] | None = None


def create_grid(
    sizes: Iterable[Any], interfaces: Iterable[Interface], periodic: Iterable[int]
) -> Handle:
    levels = _by_level_and_patch(sizes)
    patch_count, dimension = len(levels[0]), len(levels[0][0])
    lines: list[_c.Line] = []
    for level, patches in enumerate(levels):
        if len(patches) != patch_count or any(len(axes) != dimension for axes in patches):
            raise ArgumentError(f"sizes[{level}] must have the shape of sizes[0]")
        for size in itertools.chain.from_iterable(patches):
            lines.append(_line(size, lines[-patch_count * dimension] if level else None))

    seams = [check.integer(axis, "a periodic axis", 0, dimension - 1) for axis in periodic]
    if seams and patch_count > 1:
        raise ArgumentError("periodic is for one patch: give several their interfaces")
    glued = [*interfaces, *(Interface((0, 0), (2 * axis + 1, 2 * axis)) for axis in seams)]
    records = [_interface(Interface(*interface), dimension) for interface in glued]

    grid = Handle(library.hcmap_grid_destroy)
    call(
        library.hcmap_grid_create,
        *(dimension, patch_count, len(levels), (_c.Line * len(lines))(*lines)),
        *(len(records), (_c.Interface * len(records))(*records), grid.out),
    )
    return grid


def grid_arguments(grid: object) -> dict[str, Any]:
    """The sizes and interfaces that would make this grid."""
    axes = range(library.hcmap_grid_dimension(grid))
    patches = range(library.hcmap_grid_patch_count(grid))

    def size(level: int, patch: int, axis: int) -> int | list[int]:
        if level == 0:
            return int(library.hcmap_grid_spans(grid, level, patch, axis))
        ends = range(library.hcmap_grid_spans(grid, level - 1, patch, axis) + 1)
        firsts = [library.hcmap_grid_first_child(grid, level - 1, patch, axis, i) for i in ends]
        return [high - low for low, high in zip(firsts, firsts[1:])]

    interfaces = []
    found = _c.Interface()
    for patch, side in itertools.product(patches, range(2 * len(axes))):
        is_glued = library.hcmap_grid_interface(grid, patch, side, found)
        if is_glued and (patch, side) < (found.patch[1], found.side[1]):
            turn = found.axis[: len(axes)], found.reversed[: len(axes)]
            interfaces.append((found.patch[:], found.side[:], *turn))
    levels = range(library.hcmap_grid_listed_levels(grid))
    sizes = [[[size(level, p, axis) for axis in axes] for p in patches] for level in levels]
    return {"sizes": sizes, "interfaces": interfaces}


def leaf_records(dimension: int, patch_count: int, leaves: Iterable[ArrayLike]) -> NDArray[np.void]:
    """The cells of each level in turn."""
    levels = [_rows(dimension, cells) for cells in leaves]
    records: NDArray[np.void] = np.zeros(sum(map(len, levels)), CELL)
    first = 0
    for level, rows in enumerate(levels):
        _fill(records[first : first + len(rows)], dimension, patch_count, level, rows)
        first += len(rows)
    return records


def cell_records(grid: object, level: int, cells: ArrayLike) -> NDArray[np.void]:
    """Rows of indices, each with or without its patch before it, as an array of hcmap_cell."""
    dimension = library.hcmap_grid_dimension(grid)
    rows = _rows(dimension, cells)
    records: NDArray[np.void] = np.zeros(len(rows), CELL)
    _fill(records, dimension, library.hcmap_grid_patch_count(grid), level, rows)
    return records


def _rows(dimension: int, cells: ArrayLike) -> NDArray[np.int64]:
    rows = check.integers(cells, "cells")
    if rows.shape == (0,):
        rows = rows.reshape(0, dimension)
    if rows.ndim != 2 or rows.shape[1] - dimension not in (0, 1):
        raise ArgumentError(
            f"cells must be a list of tuples of {dimension} indices, each of which may start with "
            f"its patch, and not of the shape {rows.shape}"
        )
    return rows


def _fill(
    records: NDArray[np.void], dimension: int, patch_count: int, level: int, rows: NDArray[np.int64]
) -> None:
    records["level"] = check.integer(level, "level")
    records["index"][:, :dimension] = rows[:, -dimension:]
    if len(rows) and rows.shape[1] > dimension:
        for patch in rows[:, 0].min(), rows[:, 0].max():
            check.integer(patch, "a cell's patch", 0, patch_count - 1)
        records["patch"] = rows[:, 0]


def _by_level_and_patch(sizes: Iterable[Any]) -> list[list[list[Any]]]:
    try:
        levels = [list(level) for level in sizes]
        if not np.iterable(levels[0][0]):
            return [[level] for level in levels]
        return [[list(patch) for patch in level] for level in levels]
    except (TypeError, IndexError):
        raise ArgumentError(
            "sizes must give the cells along each axis for each level, as in [[2, 3], [4, 6]]"
        ) from None


def _line(size: Any, coarser: _c.Line | None) -> _c.Line:
    if coarser is None or not np.iterable(size):
        return _c.Line(check.integer64(size, "a size"))
    counts = [check.integer(count, "a count of children", 1) for count in size]
    if len(counts) != coarser.spans:
        raise ArgumentError(f"{len(counts)} counts of children are given for {coarser.spans} spans")
    first_child = (ctypes.c_int64 * (len(counts) + 1))(0, *itertools.accumulate(counts))
    return _c.Line(first_child[-1], first_child)


def _interface(interface: Interface, dimension: int) -> _c.Interface:
    patches = tuple(check.integer(patch, "an interface's patch") for patch in interface.patches)
    sides = tuple(check.integer(side, "an interface's side") for side in interface.sides)
    if len(patches) != 2 or len(sides) != 2:
        raise ArgumentError("an interface must have two patches and two sides")

    if interface.axes is None:
        axes = [axis for axis in range(dimension) if axis != sides[1] // 2][: dimension - 1]
        axes.insert(sides[0] // 2, sides[1] // 2)
    else:
        axes = [check.integer(axis, "an interface's axis") for axis in interface.axes]
    flips = [False] * dimension if interface.reversed is None else interface.reversed
    if len(axes) != dimension or len(flips) != dimension:
        raise ArgumentError(f"an interface's axes and reversed must have {dimension} entries")
    return _c.Interface(patches, sides, tuple(axes), tuple(map(bool, flips)))
