"""Datasets as VTK's, without copying."""

from __future__ import annotations

from typing import Any, Callable

from numpy.typing import NDArray
from vtkmodules import vtkCommonCore as core
from vtkmodules.vtkCommonDataModel import (
    vtkCellArray,
    vtkDataSetAttributes,
    vtkPolyData,
    vtkUnstructuredGrid,
)

from .._dataset import Block, Dataset

_Attach = Callable[[core.vtkDataArray, NDArray[Any]], None]

_ARRAYS = {
    "float64": core.vtkDoubleArray,
    "int64": core.vtkIdTypeArray,
    "int32": core.vtkIntArray,
    "uint8": core.vtkUnsignedCharArray,
}

_ATTRIBUTES = {
    "scalars": vtkDataSetAttributes.SCALARS,
    "normals": vtkDataSetAttributes.NORMALS,
    "global_ids": vtkDataSetAttributes.GLOBALIDS,
    "rational_weights": vtkDataSetAttributes.RATIONALWEIGHTS,
    "degrees": vtkDataSetAttributes.HIGHERORDERDEGREES,
}


def shared(dataset: Dataset) -> vtkPolyData | vtkUnstructuredGrid:
    """The memory lasts as long as either dataset."""
    return _convert(dataset, _share)


def moved(dataset: Dataset) -> vtkPolyData | vtkUnstructuredGrid:
    """VTK takes the memory over, and `dataset` must not be used again.

    Filters may pass on an array's buffer without the array, so a pipeline has to own it.
    """
    result = _convert(dataset, _move)
    # ParaView knows an array by its first attribute alone. If the vectors were the scalars too, its
    # filters would take whichever array of three components comes first by name, such as "Normals".
    data = result.GetPointData()
    triples = sum(values.shape[1:] == (3,) for values in dataset.point_data.values())
    if triples > 1 and data.GetScalars() is data.GetVectors():
        data.SetActiveAttribute(-1, vtkDataSetAttributes.SCALARS)
    return result


def keep_alive(owner: core.vtkObject, value: object) -> None:
    """Holds `value` until the C++ object dies, which an attribute of its wrapper would not."""
    owner.AddObserver(core.vtkCommand.UserEvent, lambda *_: value)


def _share(array: core.vtkDataArray, values: NDArray[Any]) -> None:
    array.SetVoidArray(values.reshape(-1), values.size, 1)
    keep_alive(array.GetBuffer() if hasattr(array, "GetBuffer") else array, values)


def _move(array: core.vtkDataArray, values: NDArray[Any]) -> None:
    block: Any = values.base
    Block.disown(block)
    # VTK will call free(), which is all that hcmap_free does.
    array.SetVoidArray(values.reshape(-1), values.size, 0)


def _convert(dataset: Dataset, attach: _Attach) -> vtkPolyData | vtkUnstructuredGrid:
    def wrap(values: NDArray[Any], array: core.vtkDataArray | None = None) -> core.vtkDataArray:
        if array is None:
            array = _ARRAYS[values.dtype.name]()
        array.SetNumberOfComponents(values.shape[1] if values.ndim > 1 else 1)
        if values.size:
            attach(array, values)
        return array

    points = core.vtkPoints()
    points.SetData(wrap(dataset.points))
    cells = vtkCellArray()
    # SetData may keep only the buffers of the arrays that it is given, so its own are filled.
    cells.Use64BitStorage()
    wrap(dataset.offsets, cells.GetOffsetsArray())
    wrap(dataset.connectivity, cells.GetConnectivityArray())

    if dataset._polygonal:
        result = vtkPolyData()
        (result.SetVerts, result.SetLines, result.SetPolys)[dataset.dimension](cells)
    else:
        result = vtkUnstructuredGrid()
        result.SetCells(wrap(dataset.cell_types), cells)
    result.SetPoints(points)

    for association, target in (
        ("point_data", result.GetPointData()),
        ("cell_data", result.GetCellData()),
        ("field_data", result.GetFieldData()),
    ):
        for name, values in getattr(dataset, association).items():
            array = wrap(values)
            array.SetName(name)
            target.AddArray(array)
            if role := dataset._roles.get((association, name)):
                target.SetActiveAttribute(name, _ATTRIBUTES[role])
    if dataset._vectors is not None:
        result.GetPointData().SetActiveVectors(dataset._vectors)
    return result
