"""The filters that work on the splines behind their input."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from vtkmodules.vtkCommonDataModel import vtkDataSet, vtkUnstructuredGrid
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

from .. import _c
from .._dataset import Dataset
from .._errors import ArgumentError, Error
from .._model import Model
from ._algorithm import Algorithm
from ._convert import moved
from ._provenance import Provenance

_NO_MODEL = (
    "The input carries no spline model. Apply this filter to the output of the Hierarchical Spline "
    'Reader, keeping its field data array "SplineModel". For other data, use Contour, Extract '
    "Edges, Calculator or Warp By Vector."
)
_STALE_MODEL = (
    "A filter has moved or removed points or cells, so the spline model no longer describes the "
    "input. Apply this filter directly to the Hierarchical Spline Reader, and transform, warp or "
    "clip its result instead; or move it with Spline Warp."
)
_FOREIGN_ARRAY = (
    'The array "{}" was made or changed by another filter, so it is not a spline. Make it with '
    "Spline Calculator, or use Contour on the Conforming mesh for it."
)
_LEFT_OUT = (
    "What other filters have made or changed is no spline, so formulas do not see it and the "
    "output lacks it: {}. Make it with Spline Calculator, or apply those filters after this one."
)


class _SplineFilter(Algorithm):
    """Takes the reader's output, to which other filters may have added arrays, and nothing else."""

    _output_type: str
    _input_count = 1

    def __init__(self, **properties: Any) -> None:
        # The input type is wider than what is accepted, so that the wrong input is told what to do.
        super().__init__(
            nInputPorts=self._input_count, inputType="vtkDataSet", outputType=self._output_type
        )
        self._assign(properties)

    def SetInputData(self, data: vtkDataSet) -> None:
        self.SetInputDataObject(0, data)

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
            for warning in self._execute(data, provenance, self.GetOutputData(outputs, 0)):
                self._warn(warning)
        return 1

    def _execute(self, data: vtkDataSet, provenance: Provenance, output: Any) -> list[str]:
        """Fills the output, and returns warnings."""
        raise NotImplementedError


class _ModelFilter(_SplineFilter):
    """Gives the same piece of the model as the input, with the fields that the input has."""

    _output_type = "vtkPolyData"

    def RequestUpdateExtent(self, request: Any, inputs: Any, outputs: Any) -> int:
        # The model knows every neighbour, so ghost cells would be made for nothing.
        inputs[0].GetInformationObject(0).Set(Pipeline.UPDATE_NUMBER_OF_GHOST_LEVELS(), 0)
        return 1

    def _execute(self, data: vtkDataSet, provenance: Provenance, output: Any) -> list[str]:
        result = self._extract(data, provenance)
        if result is None:
            return []
        output.ShallowCopy(moved(result))
        return result.warnings

    def _extract(self, data: vtkDataSet, provenance: Provenance) -> Dataset | None:
        raise NotImplementedError


class _FieldFilter(_ModelFilter):
    """Has the property Field."""

    def SetInputArrayToProcess(
        self, index: int, port: int, connection: int, association: int, name: str | None
    ) -> None:
        """Another way to set Field. Only the name matters."""
        self.SetField(name)

    def _field_of(self, model: Model, data: vtkDataSet, fields: list[str]) -> str:
        """Its name, unless the data has an array of that name which is not among `fields`."""
        field = self.GetField() or next(iter(model.field_names), "")
        field = model._own_name(field) or field
        if field and field not in fields and data.GetPointData().HasArray(field):
            raise Error(_FOREIGN_ARRAY.format(field))
        return field


class SplineLevelSet(_FieldFilter):
    """Extracts watertight level sets of a spline field, as a vtkPolyData. See Model.level_set."""

    _values: tuple[float, ...] = ()

    def SetValues(self, values: Iterable[float]) -> None:
        self._set("_values", tuple(map(float, values)))

    def GetValues(self) -> tuple[float, ...]:
        return self._values

    def SetValue(self, index: int, value: float) -> None:
        """One of the contour values. Setting one beyond the end lengthens the list."""
        if index < 0:
            raise ArgumentError(f"there is no value {index}")
        self.SetNumberOfValues(max(index + 1, len(self._values)))
        self.SetValues([*self._values[:index], value, *self._values[index + 1 :]])

    def GetValue(self, index: int) -> float:
        return self._values[index]

    def SetNumberOfValues(self, count: int) -> None:
        self.SetValues((self._values + (0.0,) * count)[: max(count, 0)])

    def GetNumberOfValues(self) -> int:
        return len(self._values)

    def _extract(self, data: vtkDataSet, provenance: Provenance) -> Dataset | None:
        model, fields = provenance.model, provenance.fields_in(data)
        field = self.GetField()
        if field and provenance.step and model._own_name(field) is None:
            model = provenance.step.model_with(field)
            fields = fields if model is provenance.model else model.field_names
        field = self._field_of(model, data, fields)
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
            resolve_fields=self.GetResolveFields(),
            remesh=self.GetRemesh(),
            edge_length=self.GetEdgeLength() if self.GetRemesh() else 0,
            balance=self.GetBalance(),
            fields=[field, *fields],
            piece=provenance.options.piece,
            piece_count=provenance.options.piece_count,
            progress=self._progress(),
        )


class SplineSlice(_ModelFilter):
    """Cuts the true shape with a plane, or clips it to a closed solid. See Model.slice."""

    def _extract(self, data: vtkDataSet, provenance: Provenance) -> Dataset:
        return provenance.model.slice(
            self.GetOrigin(),
            self.GetNormal(),
            _c.CAPS[self.GetCap()],
            self.GetTolerance(),
            remesh=self.GetRemesh(),
            edge_length=self.GetEdgeLength() if self.GetRemesh() else 0,
            balance=self.GetBalance(),
            fields=provenance.fields_in(data),
            piece=provenance.options.piece,
            piece_count=provenance.options.piece_count,
            progress=self._progress(),
        )


class SplineWireframe(_ModelFilter):
    """Draws a spline's elements, patches, control net or seams, as a vtkPolyData of polylines."""

    def _extract(self, data: vtkDataSet, provenance: Provenance) -> Dataset:
        return provenance.model.wireframe(
            _c.LINES[self.GetLines()],
            fields=provenance.fields_in(data),
            piece=provenance.options.piece,
            piece_count=provenance.options.piece_count,
            progress=self._progress(),
        )


class _FormulaFilter(_SplineFilter):
    """Gives a mesh of a new model, made with the reader's settings, and carries that model on."""

    _output_type = "vtkUnstructuredGrid"

    def _remesh(
        self,
        data: vtkDataSet,
        provenance: Provenance,
        output: vtkUnstructuredGrid,
        model: Model,
        *results: str,
    ) -> list[str]:
        warnings = Provenance(None, model, provenance.options).make_mesh(
            output, [*provenance.fields_in(data), *results], self._progress(0.5)
        )
        if foreign := provenance.foreign_arrays_in(data):
            warnings.append(_LEFT_OUT.format(", ".join(f'"{name}"' for name in foreign)))
        return warnings if provenance.options.piece == 0 else []


class SplineCalculator(_FormulaFilter):
    """Adds a field that a formula gives on the true splines. See Model.calculate."""

    def _execute(self, data: vtkDataSet, provenance: Provenance, output: Any) -> list[str]:
        if not self.GetFunction():
            output.ShallowCopy(data)
            return []
        name = self.GetResultArrayName()
        model = provenance.model.calculate(
            name, self.GetFunction(), progress=self._progress(0, 0.5)
        )
        return self._remesh(data, provenance, output, model, name)


class SplineWarp(_FormulaFilter):
    """Moves the true splines by a field or a formula. See Model.warp."""

    def _execute(self, data: vtkDataSet, provenance: Provenance, output: Any) -> list[str]:
        arrays = data.GetPointData().GetVectors(), data.GetPointData().GetScalars()
        active = next((array.GetName() for array in arrays if array is not None), None)
        model = provenance.model.warp(
            self.GetVectors() or active or "",
            self.GetScaleFactor(),
            progress=self._progress(0, 0.5),
        )
        return self._remesh(data, provenance, output, model)
