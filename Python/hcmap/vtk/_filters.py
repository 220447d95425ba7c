"""The filters that work on the splines behind their input."""

from __future__ import annotations

from typing import Any

from vtkmodules.vtkCommonDataModel import vtkDataSet
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

from .. import _c
from .._dataset import Dataset
from .._errors import ArgumentError, Error
from ._algorithm import Algorithm
from ._convert import moved
from ._provenance import Provenance

_NO_MODEL = (
    "The input carries no spline model. Apply this filter to the output of the Hierarchical Spline "
    'Reader, keeping its field data array "SplineModel". For other data, use Contour or Extract '
    "Edges."
)
_STALE_MODEL = (
    "A filter has moved or removed points or cells, so the spline model no longer describes the "
    "input. Apply this filter directly to the Hierarchical Spline Reader, and transform, warp or "
    "clip its result instead."
)
_FOREIGN_ARRAY = (
    'The array "{}" was made or changed by another filter, so it is not a spline. Use Contour on '
    "the Conforming mesh for it, or choose one of the file's fields."
)


class _SplineFilter(Algorithm):
    """Takes the reader's output, to which other filters may have added arrays, and nothing else."""

    def __init__(self) -> None:
        # The input type is wider than what is accepted, so that the wrong input is told what to do.
        super().__init__(inputType="vtkDataSet", outputType="vtkPolyData")

    def SetInputData(self, data: vtkDataSet) -> None:
        self.SetInputDataObject(0, data)

    def RequestUpdateExtent(self, request: Any, inputs: Any, outputs: Any) -> int:
        # The model knows every neighbour, so ghost cells would be made for nothing.
        inputs[0].GetInformationObject(0).Set(Pipeline.UPDATE_NUMBER_OF_GHOST_LEVELS(), 0)
        return 1

    def RequestData(self, request: Any, inputs: Any, outputs: Any) -> int:
        data = self.GetInputData(inputs, 0, 0)
        with self._reporting_errors():
            provenance = Provenance.find(data)
            if provenance is None:
                # An empty input is what a reader leaves that has already reported an error.
                if data.GetNumberOfPoints() == 0:
                    return 1
                raise Error(_NO_MODEL)
            if not provenance.has_same_mesh(data):
                raise Error(_STALE_MODEL)
            if result := self._extract(data, provenance):
                self.GetOutputData(outputs, 0).ShallowCopy(moved(result))
                for warning in result.warnings:
                    self._warn(warning)
        return 1

    def _extract(self, data: vtkDataSet, provenance: Provenance) -> Dataset | None:
        raise NotImplementedError


class SplineLevelSet(_SplineFilter):
    """Extracts watertight level sets of a spline field, as a vtkPolyData. See Model.level_set."""

    def __init__(self) -> None:
        super().__init__()
        self._values: list[float] = []

    def SetInputArrayToProcess(
        self, index: int, port: int, connection: int, association: int, name: str | None
    ) -> None:
        """Another way to set Field. Only the name matters."""
        self.SetField(name)

    def SetValue(self, index: int, value: float) -> None:
        """One of the contour values. Setting one beyond the end lengthens the list."""
        if index < 0:
            raise ArgumentError(f"there is no value {index}")
        self.SetNumberOfValues(max(index + 1, len(self._values)))
        self._set("_values", [*self._values[:index], float(value), *self._values[index + 1 :]])

    def GetValue(self, index: int) -> float:
        return self._values[index]

    def SetNumberOfValues(self, count: int) -> None:
        self._set("_values", (self._values + [0.0] * count)[: max(count, 0)])

    def GetNumberOfValues(self) -> int:
        return len(self._values)

    def _extract(self, data: vtkDataSet, provenance: Provenance) -> Dataset | None:
        model, fields = provenance.model, provenance.fields_in(data)
        field = self.GetField() or next(iter(model.field_names), "")
        if field and model._own_name(field) is None:
            model = provenance.step.model_with(field)
            fields = fields if model is provenance.model else model.field_names
        field = model._own_name(field) or field
        if field and field not in fields and data.GetPointData().HasArray(field):
            raise Error(_FOREIGN_ARRAY.format(field))
        # The panel hides Component for a scalar, so a choice made for a vector must not linger.
        is_scalar, component = model.component_count(field) == 1, self.GetComponent()
        values = [self.GetSliderValue()] if self.GetUseSlider() else self._values
        if not values:
            return None
        return model.level_set(
            field,
            values,
            _c.METHODS[self.GetMethod()],
            self.GetTolerance(),
            _c.CAPS[self.GetCap()],
            component=None if is_scalar or component == _c.MAGNITUDE_IN_PANEL else component,
            seed=self.GetSeedPoint() if self.GetSearch() == self.SEED else None,
            triangulate=self.GetTriangulate(),
            fields=[field, *fields],
            piece=provenance.piece,
            piece_count=provenance.piece_count,
            progress=self._progress(),
        )


class SplineWireframe(_SplineFilter):
    """Draws a spline's elements, patches, control net or seams, as a vtkPolyData of polylines."""

    def _extract(self, data: vtkDataSet, provenance: Provenance) -> Dataset:
        return provenance.model.wireframe(
            _c.LINES[self.GetLines()],
            fields=provenance.fields_in(data),
            piece=provenance.piece,
            piece_count=provenance.piece_count,
            progress=self._progress(),
        )
