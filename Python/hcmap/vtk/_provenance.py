"""Ties a mesh to the model that it was made from, all the way down a pipeline."""

from __future__ import annotations

import weakref

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import (
    vtkDataArray,
    vtkDoubleArray,
    vtkInformationObjectBaseKey,
    vtkObject,
    vtkObjectBase,
)
from vtkmodules.vtkCommonDataModel import vtkDataSet, vtkUnstructuredGrid

from .._model import Model
from ._convert import keep_alive
from ._step import Step


def _make_key(name: str, location: str) -> vtkInformationObjectBaseKey:
    key = vtkInformationObjectBaseKey.MakeKey(name, location)
    # VTK deletes every key at exit, and would crash if Python had done so already.
    vtkObjectBase.Register(key, None)
    return key


_CARRIER = "SplineModel"
_PROVENANCE = _make_key("PROVENANCE", "hcmap")
# ParaView's list of fields offers the point arrays that have a key of this name.
_FIELD_OF = _make_key("FIELD_OF", "vtkSplineModel")


class _Snapshot:
    """An array as it was at one time."""

    def __init__(self, array: vtkDataArray) -> None:
        self._array = array
        self._time = array.GetMTime()

    def matches(self, other: vtkDataArray | None) -> bool:
        if other is None or self._array.GetMTime() != self._time:
            return False
        # Some filters copy what they pass on.
        return other is self._array or np.array_equal(
            vtk_to_numpy(other), vtk_to_numpy(self._array)
        )


class Provenance:
    """Hangs on a field data array, whose information travels through any filter.

    That includes those that move or remove cells, after which the model no longer describes the
    data. So it also keeps the arrays that the reader gave out, to compare with.
    """

    def __init__(
        self, mesh: vtkUnstructuredGrid, step: Step, model: Model, piece: int, count: int
    ) -> None:
        """Of a mesh that, as it is now, is one of `count` pieces of a model."""
        self.step, self.model, self.piece, self.piece_count = step, model, piece, count
        self._points = _Snapshot(mesh.GetPoints().GetData())
        self._connectivity = _Snapshot(mesh.GetCells().GetConnectivityArray())
        arrays = {name: mesh.GetPointData().GetArray(name) for name in model.field_names}
        self._fields = {name: _Snapshot(a) for name, a in arrays.items() if a is not None}

    def attach(self, mesh: vtkUnstructuredGrid) -> None:
        for name in self._fields:
            mesh.GetPointData().GetArray(name).GetInformation().Set(_FIELD_OF, vtkObject())

        # VTK lets go of a dead object's Python attributes late, so the strong reference is not one.
        holder = vtkObject()
        holder.provenance = weakref.ref(self)
        keep_alive(holder, self)

        # ParaView's menus cannot ask for an array by name. They know this one by its 6 components.
        carrier = vtkDoubleArray()
        carrier.SetName(_CARRIER)
        carrier.SetNumberOfComponents(6)
        carrier.InsertNextTuple(self.model.bounds)
        carrier.GetInformation().Set(_PROVENANCE, holder)
        mesh.GetFieldData().AddArray(carrier)

    @staticmethod
    def find(data: vtkDataSet) -> Provenance | None:
        field_data = data.GetFieldData()
        carrier = None if field_data is None else field_data.GetArray(_CARRIER)
        holder = None if carrier is None else carrier.GetInformation().Get(_PROVENANCE)
        return None if holder is None else holder.provenance()

    def has_same_mesh(self, data: vtkDataSet) -> bool:
        if not data.IsA("vtkUnstructuredGrid") or None in (data.GetPoints(), data.GetCells()):
            return False
        points, connectivity = data.GetPoints().GetData(), data.GetCells().GetConnectivityArray()
        return self._points.matches(points) and self._connectivity.matches(connectivity)

    def fields_in(self, data: vtkDataSet) -> list[str]:
        """The names of the point arrays that are still the reader's fields."""
        array = data.GetPointData().GetArray
        return [name for name, snapshot in self._fields.items() if snapshot.matches(array(name))]
