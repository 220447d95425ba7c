"""The four mesh types and the wireframe, as VTK and ParaView's own filters see them."""

import bezier
import models
import numpy as np
import pytest
from paraview import simple
from pipeline import (
    EXPECTED,
    REFERENCE,
    SMALL,
    SURFACES,
    VOLUMES,
    cell_array,
    output,
    points,
    read,
    save,
)
from shapes import Curve, Surface
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonDataModel import VTK_HEXAHEDRON, VTK_PYRAMID, VTK_TETRA

# The three corners whose edges from corner 0 make a right-handed frame.
FRAMES = {VTK_HEXAHEDRON: [1, 3, 4], VTK_PYRAMID: [1, 3, 4], VTK_TETRA: [1, 2, 3]}
GRADED_CUBES = ["sphere-thb", "jumps3d", "unaligned3d", "manual-levels3d"]


def skin(source):
    return Surface(output(simple.ExtractSurface(Input=source)))


@pytest.mark.parametrize("mesh_type", ["Conforming", "Elements"])
@pytest.mark.parametrize("name", ["multipatch3d", "annulus-nurbs", "jumps3d"])
def test_no_cell_is_inside_out(name, mesh_type):
    mesh = output(read(name, mesh_type, Subdivisions=2))
    types = vtk_to_numpy(mesh.GetCellTypesArray())
    starts = vtk_to_numpy(mesh.GetCells().GetOffsetsArray())[:-1]
    corners = points(mesh)[vtk_to_numpy(mesh.GetCells().GetConnectivityArray())]
    assert set(types) <= set(FRAMES)
    for cell_type, frame in FRAMES.items():
        first = starts[types == cell_type, None]
        assert np.all(np.linalg.det(corners[first + frame] - corners[first]) > 0)


@pytest.mark.parametrize("name", VOLUMES)
def test_stock_contour_has_no_cracks(name):
    shape = EXPECTED[name]["level_set"]
    reader = read(name, "Conforming", Subdivisions=1)
    # Off the level, since Contour itself pinches a surface that passes through vertices.
    contour = simple.Contour(Input=reader, ContourBy="f", Isosurfaces=shape["value"] + 1e-4)
    surface = Surface(output(contour))
    assert len(surface.tail) > 0
    ends = surface.open_edges
    if not shape["closed"]:
        ends = ends[np.abs(ends[..., :2]).max(axis=1).min(axis=1) > 1e-6]
    assert len(ends) == 0


def test_stock_contour_has_cracks_on_the_elements():
    contour = simple.Contour(Input=read("sphere-thb"), ContourBy="f", Isosurfaces=0)
    assert len(Surface(output(contour)).open_edges) > 100


@pytest.mark.parametrize("name", SURFACES)
def test_stock_contour_lines_have_no_gaps(name):
    curve = Curve(
        output(
            simple.Contour(
                Input=read(name, "Conforming", Subdivisions=2), ContourBy="f", Isosurfaces=0
            )
        )
    )
    assert (curve.components, len(curve.ends)) == (1, 0)


@pytest.mark.parametrize("name", [*GRADED_CUBES, "multipatch3d"])
def test_stock_slice_is_one_disc(name):
    cut = simple.Slice(Input=read(name, "Conforming", Subdivisions=1))
    cut.SliceType.Origin = [0.013, 0.027, 0.031]
    cut.SliceType.Normal = [0.31, 0.17, 1]
    surface = Surface(output(cut))
    assert (surface.components, surface.euler) == (1, 1)


@pytest.mark.parametrize("name", GRADED_CUBES)
def test_stock_clip_loses_nothing(name):
    reader = read(name, "Conforming", Subdivisions=1)
    volume = 0
    for invert in 0, 1:
        half = simple.Clip(Input=reader, Invert=invert)
        half.ClipType.Origin = [0.013, 0.027, 0.031]
        half.ClipType.Normal = [0.31, 0.17, 1]
        volume += cell_array(output(simple.IntegrateVariables(Input=half)), "Volume")[0]
    assert volume == pytest.approx(8, rel=1e-6)


@pytest.mark.parametrize("subdivisions", [1, 2, 3])
@pytest.mark.parametrize("name", GRADED_CUBES)
def test_only_the_outer_faces_are_unshared(name, subdivisions):
    surface = skin(read(name, "Conforming", Subdivisions=subdivisions))
    surface.assert_closed()
    assert surface.area == pytest.approx(24)


@pytest.mark.parametrize("name", [*GRADED_CUBES, "multipatch3d", "annulus-nurbs"])
def test_the_boundary_is_closed_and_faces_outwards(name):
    boundary = skin(read(name, MeshType="Boundary", Subdivisions=2))
    boundary.assert_closed()
    assert boundary.euler == 2
    assert boundary.volume == pytest.approx(
        skin(read(name, "Conforming", Subdivisions=2)).volume, rel=1e-3
    )
    assert boundary.volume > 0


def test_a_one_element_annulus_looks_round(tmp_path):
    text = (REFERENCE / "annulus-nurbs.xml").read_text()
    path = tmp_path / "annulus.xml"
    path.write_text(text[: text.index("</Geometry>")] + "</Geometry></xml>")
    reader = read(path, "Conforming")
    assert set(cell_array(output(reader), "ElementId")) == {0}
    assert skin(reader).volume == pytest.approx(np.pi * (2**2 - 1**2) / 4, rel=3e-3)


def assert_cells_give_the_samples(mesh, samples):
    locator = bezier.Locator(mesh)
    for sample in samples:
        cell, local = locator.find(sample)
        for key, name in ("f", "f"), ("g", "g"), ("vec", "u"):
            if key in sample:
                assert cell.field(name, local) == pytest.approx(sample[key], abs=1e-11)


@pytest.mark.parametrize("name", SMALL)
def test_bezier_cells_agree_with_gismo(name):
    mesh = output(read(name, MeshType="Bezier"))
    assert mesh.GetNumberOfCells() == sum(EXPECTED[name]["elements"])
    assert_cells_give_the_samples(mesh, EXPECTED[name]["samples"][::8])


@pytest.mark.parametrize("name", ["annulus-nurbs", "mixed-degrees", "multipatch3d", "surface-thb"])
def test_bezier_cells_survive_a_vtu_file(name, tmp_path):
    path = str(tmp_path / "cells.vtu")
    save(path, read(name, MeshType="Bezier"))
    mesh = output(simple.XMLUnstructuredGridReader(FileName=path))
    assert_cells_give_the_samples(mesh, EXPECTED[name]["samples"][3::8])


def test_wireframe_draws_each_line_once(tmp_path):
    reader = read(models.write(tmp_path / "cube.xml", spans=2, geometry=models.identity))
    wireframe = simple.SplineWireframe(Input=reader)
    assert wireframe.Lines == "Elements"
    assert wireframe.Lines.Available == ["Elements", "Patches", "ControlNet", "Seams"]
    for lines, lines_each_way in ("Elements", 3**2), ("Patches", 2**2), ("ControlNet", 4**2):
        wireframe.Lines = lines
        assert Curve(output(wireframe)).length == pytest.approx(3 * lines_each_way)


def test_wireframe_follows_the_geometry():
    outline = Curve(output(simple.SplineWireframe(Input=read("annulus-nurbs"), Lines="Patches")))
    assert outline.length == pytest.approx(8 + 2 * (1 + 2) * np.pi / 2, rel=1e-3)
