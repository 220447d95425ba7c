"""The reader."""

from __future__ import annotations

import os
from contextlib import suppress
from typing import Any, NamedTuple

from vtkmodules.vtkCommonCore import vtkDataArraySelection, vtkStringArray, vtkWeakReference
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

from .. import _c
from .._arguments import Path
from .._call import Progress
from .._errors import Error
from .._model import Model, can_read
from ._algorithm import Aborted, Algorithm, clamp
from ._convert import moved
from ._provenance import Provenance

_AUTOMATIC = "Automatic"


class _Source(NamedTuple):
    """All that a model depends on."""

    paths: tuple[Path, ...]
    geometry: str | None
    find_interfaces: bool


class _Contents(NamedTuple):
    """What the panel shows of a model."""

    fields: list[str]
    geometries: list[str]


class _QuietModel(Model):
    """Its warnings go to VTK's output window instead."""

    def _warn(self, sentences: list[str]) -> None:
        pass


class HierarchicalSplineReader(Algorithm):
    """Reads G+Smo's `.xml` and `.xml.gz` files, and gives a vtkUnstructuredGrid of the model.

    The output also carries the splines, for SplineLevelSet and SplineWireframe. The reader answers
    requests for pieces and ghost levels. The files are read once: call Reload when they change.
    """

    CONFORMING, ELEMENTS, BEZIER, BOUNDARY = range(4)

    def __init__(self) -> None:
        super().__init__(nInputPorts=0, nOutputPorts=1, outputType="vtkUnstructuredGrid")
        self._file_name: Path | None = None
        self._extra_files: tuple[Path, ...] = ()
        self._geometry: str | None = None
        self._find_interfaces = True
        self._mesh_type = self.CONFORMING
        self._subdivisions = 0

        self._held: dict[_Source, Model] = {}
        # A file series asks about its first file after every change, whichever step it is showing.
        self._seen: dict[_Source, _Contents] = {}
        self._last_warnings: list[str] = []
        self._geometry_choices = vtkStringArray()
        # The selection also remembers the choices made for other files.
        self._selection = vtkDataArraySelection()
        self._offer(_Contents([], []))

        owner = vtkWeakReference()
        owner.Set(self)
        self._selection.AddObserver(
            "ModifiedEvent", lambda *_: owner.Get() and owner.Get().Modified()
        )

    def CanReadFile(self, path: Path | None) -> int:
        """Whether the start of a file looks like G+Smo's XML."""
        return int(path is not None and can_read(path))

    def SetFileName(self, path: Path | None) -> None:
        self._set("_file_name", None if path is None else os.fspath(path))

    def GetFileName(self) -> Path | None:
        return self._file_name

    def AddExtraFile(self, path: Path | None) -> None:
        """One more file, whose geometry or fields join the model."""
        if path:
            self._set("_extra_files", (*self._extra_files, os.fspath(path)))

    def RemoveAllExtraFiles(self) -> None:
        self._set("_extra_files", ())

    def Reload(self) -> None:
        """Forgets what has been read, so that the next update reads the files again."""
        self._held, self._seen, self._last_warnings = {}, {}, []
        self.Modified()

    def SetGeometry(self, name: str | None) -> None:
        """The object that is the shape. None or "Automatic" leaves the choice to the reader."""
        self._set("_geometry", name)

    def GetGeometry(self) -> str | None:
        return self._geometry

    def GetGeometryChoices(self) -> vtkStringArray:
        """The names that SetGeometry takes, after UpdateInformation."""
        return self._geometry_choices

    def SetFindInterfaces(self, find: bool) -> None:
        """Whether to glue sides that coincide though no interface is listed. On by default."""
        self._set("_find_interfaces", bool(find))

    def GetFindInterfaces(self) -> bool:
        return self._find_interfaces

    def FindInterfacesOn(self) -> None:
        self.SetFindInterfaces(True)

    def FindInterfacesOff(self) -> None:
        self.SetFindInterfaces(False)

    def SetMeshType(self, mesh_type: int) -> None:
        """CONFORMING, the default, ELEMENTS, BEZIER or BOUNDARY. See Model.mesh."""
        self._set("_mesh_type", clamp(mesh_type, self.CONFORMING, self.BOUNDARY))

    def GetMeshType(self) -> int:
        return self._mesh_type

    def SetMeshTypeToConforming(self) -> None:
        self.SetMeshType(self.CONFORMING)

    def SetMeshTypeToElements(self) -> None:
        self.SetMeshType(self.ELEMENTS)

    def SetMeshTypeToBezier(self) -> None:
        self.SetMeshType(self.BEZIER)

    def SetMeshTypeToBoundary(self) -> None:
        self.SetMeshType(self.BOUNDARY)

    def SetSubdivisions(self, count: int) -> None:
        """Pieces an edge. 0, the default, is as fine as a smooth picture needs."""
        self._set("_subdivisions", clamp(count, 0))

    def GetSubdivisions(self) -> int:
        return self._subdivisions

    def GetPointDataArraySelection(self) -> vtkDataArraySelection:
        """Which fields become point arrays; all, by default. UpdateInformation lists them."""
        return self._selection

    def GetNumberOfPointArrays(self) -> int:
        return len(self._fields)

    def GetPointArrayName(self, index: int) -> str | None:
        return self._fields[index] if 0 <= index < len(self._fields) else None

    def GetPointArrayStatus(self, name: str) -> int:
        return int(self._selection.ArrayIsEnabled(name))

    def SetPointArrayStatus(self, name: str, status: int) -> None:
        self._selection.SetArraySetting(name, status)

    def RequestInformation(self, request: Any, inputs: Any, outputs: Any) -> int:
        outputs.GetInformationObject(0).Set(self.CAN_HANDLE_PIECE_REQUEST(), 1)
        # ParaView asks after each property that it sets, so a failure may be mended by the next
        # one. It is RequestData that reports those that remain.
        with suppress(Error, Aborted):
            source = self._source(None)
            if source not in self._seen:
                self.AbortExecuteOff()
                self._read(source, self._progress())
            self._offer(self._seen[source])
        return 1

    def RequestData(self, request: Any, inputs: Any, outputs: Any) -> int:
        information = outputs.GetInformationObject(0)
        piece = information.Get(Pipeline.UPDATE_PIECE_NUMBER())
        piece_count = information.Get(Pipeline.UPDATE_NUMBER_OF_PIECES())
        with self._reporting_errors():
            source = self._source(information.Get(Pipeline.UPDATE_TIME_STEP()))
            share_of_reading = 0 if source in self._held else 0.5
            model = self._held.get(source) or self._read(source, self._progress(0, 0.5))
            self._offer(self._seen[source])
            mesh = model.mesh(
                _c.MESH_TYPES[self._mesh_type],
                self._subdivisions,
                fields=filter(self._selection.ArrayIsEnabled, self._fields),
                piece=piece,
                piece_count=piece_count,
                ghost_levels=information.Get(Pipeline.UPDATE_NUMBER_OF_GHOST_LEVELS()),
                progress=self._progress(share_of_reading),
            )
            output = self.GetOutputData(outputs, 0)
            output.ShallowCopy(moved(mesh))
            Provenance(output, model, piece, piece_count).attach(output)
            if piece == 0:
                self._warn_of_what_is_new(model.warnings + mesh.warnings)
        return 1

    def _file_at(self, time: float | None) -> Path:
        return self._file_name or ""

    def _source(self, time: float | None) -> _Source:
        geometry = None if self._geometry == _AUTOMATIC else self._geometry
        return _Source((self._file_at(time), *self._extra_files), geometry, self._find_interfaces)

    def _read(self, source: _Source, progress: Progress) -> Model:
        self._held.clear()
        model = _QuietModel(
            *source.paths,
            geometry=source.geometry,
            find_interfaces=source.find_interfaces,
            progress=progress,
        )
        self._held[source] = model
        self._seen[source] = _Contents(model.field_names, model.geometry_choices)
        return model

    def _offer(self, contents: _Contents) -> None:
        self._fields = contents.fields
        for name in contents.fields:
            self._selection.AddArray(name)
        self._geometry_choices.Reset()
        for name in _AUTOMATIC, *contents.geometries:
            self._geometry_choices.InsertNextValue(name)

    def _warn_of_what_is_new(self, warnings: list[str]) -> None:
        for warning in warnings:
            if warning not in self._last_warnings:
                self._warn(warning)
        self._last_warnings = warnings
