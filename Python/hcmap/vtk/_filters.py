"""The filters that work on the splines behind their input."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from vtkmodules.vtkCommonDataModel import vtkDataSet
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

from .. import _c
from .._dataset import Dataset
from .._errors import ArgumentError, Error
from ._algorithm import Algorithm, clamp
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

    EXACT, LINEAR = range(2)
    ALL, SEED = range(2)
    NONE, ABOVE, BELOW = range(3)

    def __init__(self) -> None:
        super().__init__()
        self._field: str | None = None
        self._component = _c.MAGNITUDE
        self._values: list[float] = []
        self._use_slider = False
        self._slider_value = 0.0
        self._method = self.EXACT
        self._tolerance = 1e-3
        self._cap = self.NONE
        self._search = self.ALL
        self._seed_point: tuple[float, ...] = (0.0, 0.0, 0.0)
        self._triangulate = True

    def SetField(self, name: str | None) -> None:
        """The default, None, is the model's first field."""
        self._set("_field", name)

    def GetField(self) -> str | None:
        return self._field

    def SetInputArrayToProcess(
        self, index: int, port: int, connection: int, association: int, name: str | None
    ) -> None:
        """Another way to set Field. Only the name matters."""
        self.SetField(name)

    def SetComponent(self, component: int) -> None:
        """A component, or -1, the default, for the magnitude. Ignored for a scalar field."""
        self._set("_component", clamp(component, _c.MAGNITUDE))

    def GetComponent(self) -> int:
        return self._component

    def SetValue(self, index: int, value: float) -> None:
        """One of the levels. Setting one beyond the end lengthens the list."""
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

    def SetUseSlider(self, use: bool) -> None:
        """For ParaView's slider: makes SliderValue the only level. Off by default."""
        self._set("_use_slider", bool(use))

    def GetUseSlider(self) -> bool:
        return self._use_slider

    def SetSliderValue(self, value: float) -> None:
        self._set("_slider_value", float(value))

    def GetSliderValue(self) -> float:
        return self._slider_value

    def SetMethod(self, method: int) -> None:
        """EXACT, the default, or LINEAR."""
        self._set("_method", clamp(method, self.EXACT, self.LINEAR))

    def GetMethod(self) -> int:
        return self._method

    def SetMethodToExact(self) -> None:
        self.SetMethod(self.EXACT)

    def SetMethodToLinear(self) -> None:
        self.SetMethod(self.LINEAR)

    def SetTolerance(self, tolerance: float) -> None:
        """A share of the diagonal of the model's bounding box; 1e-3 by default."""
        self._set("_tolerance", float(tolerance))

    def GetTolerance(self) -> float:
        return self._tolerance

    def SetCap(self, cap: int) -> None:
        """NONE, the default, or the solid to close with the domain's boundary: ABOVE or BELOW."""
        self._set("_cap", clamp(cap, self.NONE, self.BELOW))

    def GetCap(self) -> int:
        return self._cap

    def SetCapToNone(self) -> None:
        self.SetCap(self.NONE)

    def SetCapToAbove(self) -> None:
        self.SetCap(self.ABOVE)

    def SetCapToBelow(self) -> None:
        self.SetCap(self.BELOW)

    def SetSearch(self, search: int) -> None:
        """ALL components, the default, or with SEED only the one nearest SeedPoint."""
        self._set("_search", clamp(search, self.ALL, self.SEED))

    def GetSearch(self) -> int:
        return self._search

    def SetSearchToAll(self) -> None:
        self.SetSearch(self.ALL)

    def SetSearchToSeed(self) -> None:
        self.SetSearch(self.SEED)

    def SetSeedPoint(self, *point: Any) -> None:
        """Three coordinates, or a sequence of them."""
        coordinates: Sequence[float] = point[0] if len(point) == 1 else point
        x, y, z = map(float, coordinates)
        self._set("_seed_point", (x, y, z))

    def GetSeedPoint(self) -> tuple[float, ...]:
        return self._seed_point

    def SetTriangulate(self, triangulate: bool) -> None:
        """On by default. Off gives a polygon for each loop round a cell."""
        self._set("_triangulate", bool(triangulate))

    def GetTriangulate(self) -> bool:
        return self._triangulate

    def TriangulateOn(self) -> None:
        self.SetTriangulate(True)

    def TriangulateOff(self) -> None:
        self.SetTriangulate(False)

    def _extract(self, data: vtkDataSet, provenance: Provenance) -> Dataset | None:
        model, fields = provenance.model, provenance.fields_in(data)
        field = self._field or next(iter(model.field_names), "")
        if field and model._own_name(field) is None:
            model = provenance.step.model_with(field)
            fields = fields if model is provenance.model else model.field_names
        field = model._own_name(field) or field
        if field and field not in fields and data.GetPointData().HasArray(field):
            raise Error(_FOREIGN_ARRAY.format(field))
        # The panel hides Component for a scalar, so a choice made for a vector must not linger.
        is_scalar = model.component_count(field) == 1
        values = [self._slider_value] if self._use_slider else self._values
        if not values:
            return None
        return model.level_set(
            field,
            values,
            _c.METHODS[self._method],
            self._tolerance,
            _c.CAPS[self._cap],
            component=None
            if is_scalar or self._component == _c.MAGNITUDE_IN_PANEL
            else self._component,
            seed=self._seed_point if self._search == self.SEED else None,
            triangulate=self._triangulate,
            fields=[field, *fields],
            piece=provenance.piece,
            piece_count=provenance.piece_count,
            progress=self._progress(),
        )


class SplineWireframe(_SplineFilter):
    """Draws a spline's elements, patches or control net, as a vtkPolyData of polylines."""

    ELEMENTS, PATCHES, CONTROL_NET = range(3)

    def __init__(self) -> None:
        super().__init__()
        self._lines = self.ELEMENTS

    def SetLines(self, lines: int) -> None:
        """ELEMENTS, the default, PATCHES or CONTROL_NET."""
        self._set("_lines", clamp(lines, self.ELEMENTS, self.CONTROL_NET))

    def GetLines(self) -> int:
        return self._lines

    def SetLinesToElements(self) -> None:
        self.SetLines(self.ELEMENTS)

    def SetLinesToPatches(self) -> None:
        self.SetLines(self.PATCHES)

    def SetLinesToControlNet(self) -> None:
        self.SetLines(self.CONTROL_NET)

    def _extract(self, data: vtkDataSet, provenance: Provenance) -> Dataset:
        return provenance.model.wireframe(
            _c.LINES[self._lines],
            fields=provenance.fields_in(data),
            piece=provenance.piece,
            piece_count=provenance.piece_count,
            progress=self._progress(),
        )
