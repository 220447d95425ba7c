"""The filters that give numbers."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkDoubleArray
from vtkmodules.vtkCommonDataModel import vtkDataObject, vtkDataSet
from vtkmodules.vtkCommonExecutionModel import vtkAlgorithmOutput
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline
from vtkmodules.vtkParallelCore import vtkCommunicator, vtkMultiProcessController

from .. import _c
from .._dataset import Dataset
from ._convert import moved
from ._filters import _FieldFilter, _ModelFilter
from ._provenance import Provenance


class SplineExtrema(_FieldFilter):
    """Gives the two vertices where a field is least and greatest. See Model.extrema."""

    def _extract(self, data: vtkDataSet, provenance: Provenance) -> Dataset | None:
        model = provenance.model
        field = self._field_of(model, data, provenance.fields_in(data))
        component = None if model.component_count(field) == 1 else self.GetComponent()
        return model._extreme_points(field, component) if provenance.options.piece == 0 else None


class SplineIntegrate(_FieldFilter):
    """Gives one vertex with the integral of each field, and the measure. See Model.integrate."""

    DOMAIN_REGION = 0

    def _extract(self, data: vtkDataSet, provenance: Provenance) -> Dataset | None:
        model, fields, level = provenance.model, provenance.fields_in(data), None
        if self.GetRegion() >= self.ABOVE:
            level = self._field_of(model, data, fields), self.GetValue()
        return model._integrals(
            *(None, fields, _c.REGIONS[self.GetRegion()], level, self.GetBoundaryName()),
            *(self.GetTolerance(), self._progress()),
            piece=provenance.options.piece,
            piece_count=provenance.options.piece_count,
        )

    def RequestData(self, request: Any, inputs: Any, outputs: Any) -> int:
        super().RequestData(request, inputs, outputs)
        controller = vtkMultiProcessController.GetGlobalController()
        pieces = outputs.GetInformationObject(0).Get(Pipeline.UPDATE_NUMBER_OF_PIECES())
        if controller is not None and 1 < controller.GetNumberOfProcesses() == pieces:
            _add_up(controller, self.GetOutputData(outputs, 0))
        return 1


def _add_up(controller: vtkMultiProcessController, output: vtkDataSet) -> None:
    """Leaves the sums on the first rank. Every rank takes part, also one that has failed."""
    groups = output.GetPointData(), output.GetCellData()
    arrays = [group.GetArray(i) for group in groups for i in range(group.GetNumberOfArrays())]
    count = sum(array.GetNumberOfValues() for array in arrays)
    most = vtkDoubleArray()
    controller.AllReduce(
        numpy_to_vtk(np.array([count, -count], float)), most, vtkCommunicator.MAX_OP
    )
    all_agree = most.GetValue(0) == -most.GetValue(1)
    for array in arrays if all_agree else ():
        sums = vtkDoubleArray()
        controller.AllReduce(array, sums, vtkCommunicator.SUM_OP)
        vtk_to_numpy(array).flat = vtk_to_numpy(sums).flat
    if not all_agree or controller.GetLocalProcessId() > 0:
        output.Initialize()


class SplinePlotOverLine(_ModelFilter):
    """Gives a polyline with the fields, which are NaN outside the model, and "arc_length"."""

    def _extract(self, data: vtkDataSet, provenance: Provenance) -> Dataset | None:
        if provenance.options.piece > 0:
            return None
        points = np.linspace(self.GetPoint1(), self.GetPoint2(), self.GetResolution() + 1)
        return provenance.model._sample(
            points, provenance.fields_in(data), self.GetTolerance(), self._progress(), as_line=True
        )


def _points_of(data: vtkDataSet) -> ArrayLike:
    if data.GetNumberOfPoints() and data.IsA("vtkPointSet"):
        return np.asarray(vtk_to_numpy(data.GetPoints().GetData()))
    return [data.GetPoint(i) for i in range(data.GetNumberOfPoints())]


class SplineProbe(_ModelFilter):
    """Gives the points and cells of its source, with the fields and "vtkValidPointMask"."""

    _output_type = "vtkDataSet"
    _input_count = 2

    def SetSourceConnection(self, source: vtkAlgorithmOutput | None) -> None:
        self.SetInputConnection(1, source)

    def SetSourceData(self, source: vtkDataSet) -> None:
        self.SetInputDataObject(1, source)

    def RequestDataObject(self, request: Any, inputs: Any, outputs: Any) -> int:
        source, output = self.GetInputData(inputs, 1, 0), self.GetOutputData(outputs, 0)
        if output is None or output.GetClassName() != source.GetClassName():
            outputs.GetInformationObject(0).Set(vtkDataObject.DATA_OBJECT(), source.NewInstance())
        return 1

    def RequestInformation(self, request: Any, inputs: Any, outputs: Any) -> int:
        for key in Pipeline.WHOLE_EXTENT(), vtkDataObject.ORIGIN(), vtkDataObject.SPACING():
            outputs.GetInformationObject(0).CopyEntry(inputs[1].GetInformationObject(0), key)
        return 1

    def _execute(self, data: vtkDataSet, provenance: Provenance, output: Any) -> list[str]:
        source = self.GetInputDataObject(1, 0)
        samples = provenance.model._sample(
            _points_of(source), provenance.fields_in(data), self.GetTolerance(), self._progress()
        )
        output.CopyStructure(source)
        output.GetPointData().ShallowCopy(moved(samples).GetPointData())
        for association in vtkDataObject.POINT, vtkDataObject.CELL:
            if (ghosts := source.GetGhostArray(association)) is not None:
                output.GetAttributes(association).AddArray(ghosts)
        return []
