"""Extracts a level set through the plugin, measures it and takes its picture. See demo.sh."""

from __future__ import annotations

import argparse
import shlex
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersCore import (
    vtkFeatureEdges,
    vtkMassProperties,
    vtkPolyDataConnectivityFilter,
)

PAPER_EXAMPLE = Path(__file__).resolve().parents[1] / "Data" / "reference" / "paper3.xml.gz"
PAPER_VALUE = 0.15

INK = [0.15, 0.17, 0.22]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="Scripts/demo.sh", description="Extract a level set of a hierarchical spline."
    )
    add = parser.add_argument
    add("files", nargs="*", type=Path, metavar="FILE", help="default: paper3.xml.gz")
    add("--field", metavar="NAME", help="default: the first")
    add("--value", type=float, metavar="C", help="default: the middle of the field's range")
    add("--method", type=str.capitalize, choices=["Exact", "Linear"], default="Exact")
    add("--seed", type=float, nargs=3, metavar=("X", "Y", "Z"), help="only the nearest component")
    add("--plugin", type=Path, required=True, help=argparse.SUPPRESS)
    add("--output", type=Path, required=True, help=argparse.SUPPRESS)
    arguments = parser.parse_intermixed_args()
    if not arguments.files:
        arguments.files = [PAPER_EXAMPLE]
        if arguments.value is None:
            arguments.value = PAPER_VALUE
    return arguments


def output_of(source: Any) -> Any:
    return source.GetClientSideObject().GetOutputDataObject(0)


def report(name: str, value: object) -> None:
    print(f"{name + ':':19}{value}")


def read(files: list[Path]) -> Any:
    first, *others = (str(path) for path in files)
    reader = simple.HierarchicalSplineReader(ExtraFiles=others, FileName=first, MeshType="Elements")
    reader.UpdatePipeline()
    if output_of(reader).GetNumberOfCells() == 0:
        sys.exit(1)  # The reader has said why.
    return reader


def extract(reader: Any, arguments: argparse.Namespace) -> Any:
    level_set = simple.SplineLevelSet(Input=reader, Method=arguments.method)
    if arguments.field:
        level_set.Field = arguments.field
        level_set.Values.SMProperty.ResetToDomainDefaults(False)
    if arguments.value is not None:
        level_set.Values = [arguments.value]
    if arguments.seed:
        level_set.Search = "Seed"
        level_set.SeedPoint = arguments.seed
    level_set.UpdatePipeline()
    if level_set.GetClientSideObject().GetErrorCode():
        sys.exit(1)
    return level_set


def report_surface(surface: Any) -> None:
    edges = vtkFeatureEdges()
    edges.SetInputData(surface)
    edges.ExtractAllEdgeTypesOff()
    edges.BoundaryEdgesOn()
    edges.Update()
    open_edges = edges.GetOutput().GetNumberOfCells()
    triangles = surface.GetNumberOfPolys()
    report("triangles", triangles)
    report("open edges", open_edges)
    if triangles == 0:
        return
    edge_count = (3 * triangles + open_edges) // 2
    report("Euler number", surface.GetNumberOfPoints() - edge_count + triangles)

    mass = vtkMassProperties()
    mass.SetInputData(surface)
    report("area", f"{mass.GetSurfaceArea():.5g}")
    if open_edges == 0:
        report("volume", f"{mass.GetVolume():.5g}")


def report_level_set(level_set: Any) -> None:
    data = output_of(level_set)
    report("level set", f"{level_set.Field[1]} = {level_set.Values[0]:g}, {level_set.Method[0]}")
    if data.GetNumberOfLines():
        uses = np.bincount(vtk_to_numpy(data.GetLines().GetConnectivityArray()))
        report("segments", data.GetNumberOfLines())
        report("open ends", np.count_nonzero(uses == 1))
    elif data.GetNumberOfVerts():
        report("points", data.GetNumberOfVerts())
    else:
        report_surface(data)

    regions = vtkPolyDataConnectivityFilter()
    regions.SetInputData(data)
    regions.SetExtractionModeToAllRegions()
    regions.Update()
    report("components", regions.GetNumberOfExtractedRegions())
    report("field evaluations", data.GetFieldData().GetArray("FieldEvaluations").GetValue(0))


def show_lines(source: Any, colour: list[float], width: float) -> None:
    display = simple.Show(source, AmbientColor=colour, DiffuseColor=colour, LineWidth=width)
    display.ColorArrayName = ["POINTS", ""]
    display.PointSize = 3 * width


def colour_by_level(source: Any, view: Any, level_count: int) -> None:
    display = simple.Show(source, Specular=0.25, SpecularPower=40, Ambient=0.15)
    simple.ColorBy(display, ("CELLS", "Level"))
    colours = simple.GetColorTransferFunction("Level")
    colours.InterpretValuesAsCategories = 1
    colours.Annotations = [str(level) for level in range(level_count) for _ in ("value", "label")]
    ramp = np.array(
        [
            [0.23, 0.42, 0.71],
            [0.25, 0.68, 0.72],
            [0.62, 0.80, 0.45],
            [0.98, 0.76, 0.30],
            [0.90, 0.38, 0.24],
        ]
    )
    stops = np.linspace(0, len(ramp) - 1, level_count)
    channels = [np.interp(stops, range(len(ramp)), channel) for channel in ramp.T]
    colours.IndexedColors = np.column_stack(channels).ravel().tolist()

    legend = simple.GetScalarBar(colours, view)
    legend.Visibility = int(level_count > 1)
    legend.Title, legend.ComponentTitle = "Level", ""
    legend.TitleColor = legend.LabelColor = INK
    legend.TitleFontSize = legend.LabelFontSize = 22


def take_picture(reader: Any, level_set: Any, path: Path) -> None:
    """Shows a level surface inside its patches, and anything else on the model's elements."""
    view = simple.CreateRenderView(
        ViewSize=[1400, 900],
        OrientationAxesVisibility=0,
        UseColorPaletteForBackground=0,
        Background=[1, 1, 1],
        UseFXAA=1,
    )
    level_count = int(reader.CellData["Level"].GetRange()[1]) + 1
    if level_set and output_of(level_set).GetNumberOfPolys():
        colour_by_level(level_set, view, level_count)
        show_lines(simple.SplineWireframe(Input=reader, Lines="Patches"), INK, 1.5)
    else:
        reader.MeshType = "Conforming"
        colour_by_level(reader, view, level_count)
        show_lines(simple.SplineWireframe(Input=reader), INK, 1)
        if level_set:
            show_lines(level_set, [0.75, 0.05, 0.15], 4)

    *_, z_low, z_high = reader.GetDataInformation().GetBounds()
    if z_high > z_low:
        view.CameraFocalPoint = [0, 0, 0]
        view.CameraPosition = [-0.55, -1, 1.1]
        view.CameraViewUp = [0, 0, 1]
    view.ResetCamera(True)
    simple.SaveScreenshot(str(path), view)


def main() -> None:
    arguments = parse_arguments()
    surface_path = arguments.output / "level_set.vtp"
    picture_path = arguments.output / "level_set.png"
    arguments.output.mkdir(parents=True, exist_ok=True)
    surface_path.unlink(missing_ok=True)
    picture_path.unlink(missing_ok=True)
    simple.LoadPlugin(str(arguments.plugin), ns=vars(simple))

    start = time.perf_counter()
    reader = read(arguments.files)
    middle = time.perf_counter()
    has_field = arguments.field or reader.PointArrayStatus.Available
    level_set = extract(reader, arguments) if has_field else None
    end = time.perf_counter()

    report("elements", output_of(reader).GetNumberOfCells())
    if level_set:
        report_level_set(level_set)
        # With a recent Expat, ParaView 5.11 cannot read its default, appended data.
        simple.SaveData(str(surface_path), level_set, DataMode="Binary")
    else:
        report("level set", "none, as the model has no field")
    report("time", f"{middle - start:.2f} s to read, {end - middle:.2f} s to extract")
    take_picture(reader, level_set, picture_path)

    print(f"\nThe picture is {picture_path}")
    if level_set:
        print(f"To open the level set:\n  {shlex.join(['paraview', str(surface_path)])}")
    search_path = shlex.quote(str(arguments.plugin.parent))
    print("To open the model with the plugin (choose Hierarchical Spline Reader when asked):")
    print(f"  PV_PLUGIN_PATH={search_path} {shlex.join(['paraview', str(arguments.files[0])])}")


if __name__ == "__main__":
    main()
