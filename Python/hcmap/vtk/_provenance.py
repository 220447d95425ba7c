"""Ties a mesh to the model that it was made from, all the way down a pipeline."""

from __future__ import annotations

import weakref
from collections.abc import Iterable
from typing import Any, NamedTuple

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
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

from .. import _c
from .._call import Progress
from .._model import Model
from ._convert import keep_alive, moved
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


def _array_names(data: vtkDataSet) -> list[str]:
    arrays = data.GetPointData()
    return [*filter(None, map(arrays.GetArrayName, range(arrays.GetNumberOfArrays())))]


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
            vtk_to_numpy(other), vtk_to_numpy(self._array), equal_nan=True
        )


class MeshOptions(NamedTuple):
    """The reader's arguments to Model.mesh."""

    type: str
    subdivisions: int
    split_jumps: bool
    accuracy: float
    cell_budget: int
    piece: int
    piece_count: int
    ghost_levels: int

    @classmethod
    def asked_of(cls, source: Any, information: Any) -> MeshOptions:
        return cls(
            _c.MESH_TYPES[source.GetMeshType()],
            source.GetSubdivisions(),
            source.GetSplitJumps(),
            source.GetAccuracy(),
            source.GetCellBudget(),
            information.Get(Pipeline.UPDATE_PIECE_NUMBER()),
            information.Get(Pipeline.UPDATE_NUMBER_OF_PIECES()),
            information.Get(Pipeline.UPDATE_NUMBER_OF_GHOST_LEVELS()),
        )


class Provenance:
    """Hangs on a field data array, whose information travels through any filter.

    That includes those that move or remove cells, after which the model no longer describes the
    data. So it also keeps the arrays that the reader gave out, to compare with.
    """

    def __init__(self, step: Step | None, model: Model, options: MeshOptions) -> None:
        """A model that was not read has no step."""
        self.step, self.model, self.options = step, model, options

    def make_mesh(
        self, output: vtkUnstructuredGrid, fields: Iterable[str], progress: Progress
    ) -> list[str]:
        """Fills an output, which then carries this. Returns the warnings of model and mesh."""
        mesh = self.model.mesh(**self.options._asdict(), fields=fields, progress=progress)
        output.ShallowCopy(moved(mesh))
        self._attach(output)
        return self.model.warnings + mesh.warnings

    def _attach(self, mesh: vtkUnstructuredGrid) -> None:
        self._points = _Snapshot(mesh.GetPoints().GetData())
        self._connectivity = _Snapshot(mesh.GetCells().GetConnectivityArray())
        array = mesh.GetPointData().GetArray
        self._arrays = {name: _Snapshot(array(name)) for name in _array_names(mesh)}
        for name in self.fields_in(mesh):
            array(name).GetInformation().Set(_FIELD_OF, vtkObject())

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
        return [name for name in self.model.field_names if self._is_own(data, name)]

    def foreign_arrays_in(self, data: vtkDataSet) -> list[str]:
        """The names of the point arrays that other filters have made or changed."""
        return [name for name in _array_names(data) if not self._is_own(data, name)]

    def _is_own(self, data: vtkDataSet, name: str) -> bool:
        array = data.GetPointData().GetArray(name)
        return name in self._arrays and self._arrays[name].matches(array)
