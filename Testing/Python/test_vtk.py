"""Datasets and algorithms in whichever VTK is installed."""

import gc
import re
import shutil
import weakref
from xml.etree import ElementTree

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from samples import CASES, ROOT, expected, reference, write_box

import hcmap
from hcmap import _c

pytest.importorskip("vtkmodules")

from vtkmodules.util.misc import calldata_type
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import VTK_STRING, vtkDoubleArray, vtkSMPTools
from vtkmodules.vtkCommonCore import reference as vtk_reference
from vtkmodules.vtkCommonDataModel import vtkUnstructuredGrid
from vtkmodules.vtkCommonMisc import vtkErrorCode
from vtkmodules.vtkCommonTransforms import vtkTransform
from vtkmodules.vtkFiltersCore import (
    vtkArrayCalculator,
    vtkFeatureEdges,
    vtkMassProperties,
    vtkThreshold,
)
from vtkmodules.vtkFiltersGeneral import vtkTransformFilter
from vtkmodules.vtkFiltersSources import vtkSphereSource

import hcmap.vtk
from hcmap.paraview._series import SeriesReader
from hcmap.vtk import HierarchicalSplineReader, SplineLevelSet, SplineWireframe
from hcmap.vtk._properties import PROPERTIES
from hcmap.vtk._provenance import Provenance


def points(data):
    return vtk_to_numpy(data.GetPoints().GetData())


def output(algorithm):
    algorithm.Update()
    return algorithm.GetOutputDataObject(0)


def after(source, algorithm):
    algorithm.SetInputConnection(source.GetOutputPort())
    return algorithm


def messages(algorithm, event="ErrorEvent"):
    heard = []
    algorithm.AddObserver(event, calldata_type(VTK_STRING)(lambda _, __, text: heard.append(text)))
    return heard


def reader_of(path):
    reader = HierarchicalSplineReader()
    reader.SetFileName(path)
    reader.SetSubdivisions(1)
    return reader


def level_set_of(source, field="f", value=0):
    level_set = after(source, SplineLevelSet())
    level_set.SetField(field)
    level_set.SetValue(0, value)
    return level_set


def calculator(name):
    algorithm = vtkArrayCalculator()
    algorithm.AddScalarArrayName("g")
    algorithm.SetFunction("2 * g")
    algorithm.SetResultArrayName(name)
    return algorithm


def translation():
    transform = vtkTransform()
    transform.Translate(1, 0, 0)
    algorithm = vtkTransformFilter()
    algorithm.SetTransform(transform)
    return algorithm


def threshold():
    algorithm = vtkThreshold()
    algorithm.SetInputArrayToProcess(0, 0, 0, 1, "Level")
    algorithm.SetLowerThreshold(1)
    return algorithm


@pytest.fixture
def reader():
    return reader_of(reference("sphere-thb"))


def test_vtk_finds_the_sphere_closed_and_of_its_volume(sphere):
    surface = sphere.level_set("f", 0, tolerance=1e-4).to_vtk()
    assert surface.GetPointData().GetNormals().GetName() == "Normals"
    assert surface.GetFieldData().HasArray("FieldEvaluations")

    mass, edges = vtkMassProperties(), vtkFeatureEdges()
    mass.SetInputData(surface)
    edges.SetInputData(surface)
    edges.FeatureEdgesOff()
    assert mass.GetVolume() == pytest.approx(expected("sphere-thb")["level_set"]["volume"], 3e-3)
    assert output(edges).GetNumberOfCells() == 0


@pytest.mark.parametrize("dimension", [1, 2, 3])
def test_level_sets_have_cells_of_their_dimension(tmp_path, dimension):
    model = hcmap.read(write_box(tmp_path / "box.xml", dimension))
    assert model.level_set("height", 1).to_vtk().GetCell(0).GetCellDimension() == dimension - 1
    assert model.level_set("height", 3).to_vtk().GetNumberOfCells() == 0


def test_bezier_cells_keep_their_weights_and_degrees():
    grid = hcmap.read(reference("annulus-nurbs")).mesh("bezier").to_vtk()
    assert grid.GetPointData().GetRationalWeights() is not None
    assert grid.GetCellData().GetHigherOrderDegrees() is not None
    cell, centre = grid.GetCell(0), [0.0] * 3
    cell.EvaluateLocation(vtk_reference(0), [0.5] * 3, centre, [0.0] * cell.GetNumberOfPoints())
    assert_allclose(centre, vtk_to_numpy(cell.GetPoints().GetData()).mean(axis=0), atol=0.02)


def test_to_vtk_shares_memory_for_just_as_long_as_it_is_used(box):
    mesh = box.mesh("elements")
    grid = vtkUnstructuredGrid()
    grid.ShallowCopy(mesh.to_vtk())
    assert np.shares_memory(points(grid), mesh.points)

    blocks = [weakref.ref(array.base) for array in (mesh.points, mesh.offsets, mesh.connectivity)]
    del mesh
    gc.collect()
    assert all(block() is not None for block in blocks)
    assert grid.GetCell(0).GetBounds() == (0, 1) * 3
    del grid
    gc.collect()
    assert all(block() is None for block in blocks)


def test_a_buffer_of_a_pipeline_outlives_its_array(reader, sphere):
    borrowed = vtkDoubleArray()
    borrowed.ShallowCopy(output(reader).GetPointData().GetArray("f"))
    reader.SetFileName(reference("torus"))
    reader.Update()
    gc.collect()
    assert_array_equal(vtk_to_numpy(borrowed), sphere.mesh(subdivisions=1).point_data["f"])


@pytest.mark.parametrize("kind", ["Conforming", "Elements", "Bezier", "Boundary"])
def test_the_reader_gives_each_mesh_and_the_same_level_set(reader, sphere, kind):
    getattr(reader, f"SetMeshTypeTo{kind}")()
    assert_array_equal(points(output(reader)), sphere.mesh(kind, 1).points)
    assert_array_equal(points(output(level_set_of(reader))), sphere.level_set("f", 0).points)


def test_the_level_set_passes_on_each_setting(reader, sphere):
    level_set = level_set_of(reader)
    level_set.SetValue(1, 0.1)
    level_set.SetTolerance(0.01)
    level_set.SetCapToAbove()
    same = sphere.level_set("f", [0, 0.1], tolerance=0.01, cap="above")
    assert_array_equal(points(output(level_set)), same.points)

    level_set.SetField("g")
    level_set.SetNumberOfValues(1)
    level_set.SetCapToNone()
    level_set.SetMethodToLinear()
    level_set.SetSearchToSeed()
    level_set.SetSeedPoint((0.5, 0.5, 0))
    level_set.TriangulateOff()
    same = sphere.level_set("g", 0, "linear", seed=(0.5, 0.5, 0), triangulate=False)
    assert_array_equal(points(output(level_set)), same.points)
    assert output(level_set).GetNumberOfCells() == len(same.cell_types)


def test_the_wireframe_passes_on_its_lines(reader, sphere):
    wireframe = after(reader, SplineWireframe())
    wireframe.SetLinesToPatches()
    assert_array_equal(points(output(wireframe)), sphere.wireframe("patches").points)


def test_pieces_are_asked_for_through_the_filter(reader, sphere):
    level_set = level_set_of(reader)
    level_set.UpdatePiece(1, 3, 0)
    piece = sphere.level_set("f", 0, piece=1, piece_count=3)
    assert_array_equal(points(level_set.GetOutput()), piece.points)
    assert level_set.GetOutput().GetPointData().GetGlobalIds() is not None


def test_files_are_read_once_until_reloaded(tmp_path):
    path = shutil.copy(reference("sphere-thb"), tmp_path / "model.xml")
    reader = reader_of(path)
    reader.Update()
    write_box(path)
    reader.GetPointDataArraySelection().DisableArray("g")
    assert [output(reader).GetPointData().HasArray(name) for name in "fg"] == [1, 0]
    reader.Reload()
    assert output(reader).GetPointData().HasArray("height")


def test_a_bad_file_empties_the_pipeline_until_a_good_one_comes(reader, tmp_path):
    level_set, errors = level_set_of(reader), messages(reader)
    count = output(level_set).GetNumberOfCells()
    reader.SetFileName(tmp_path / "absent.xml")
    assert output(level_set).GetNumberOfCells() == 0 < count
    assert reader.GetErrorCode() == vtkErrorCode.CannotOpenFileError
    assert len(errors) == 1
    assert "absent.xml" in errors[0]

    reader.SetFileName(reference("sphere-thb"))
    assert output(level_set).GetNumberOfCells() == count
    assert reader.GetErrorCode() == vtkErrorCode.NoError


def test_a_files_warning_is_given_once():
    reader = reader_of(CASES / "seam-D-gap.xml")
    warnings = messages(reader, "WarningEvent")
    reader.Update()
    reader.SetMeshTypeToElements()
    reader.Update()
    assert len(warnings) == 1


def test_a_filter_may_add_arrays(reader, sphere):
    level_set = level_set_of(after(reader, calculator("twice")))
    assert_array_equal(points(output(level_set)), sphere.level_set("f", 0).points)


@pytest.mark.parametrize(
    ("between", "reason"),
    [
        (translation, "moved or removed"),
        (threshold, "moved or removed"),
        (lambda: calculator("f"), "not a spline"),
    ],
)
def test_a_stale_model_is_refused(reader, between, reason):
    level_set = level_set_of(after(reader, between()))
    errors = messages(level_set)
    assert output(level_set).GetNumberOfCells() == 0
    assert reason in errors[0]


def test_other_data_is_refused():
    wireframe = after(vtkSphereSource(), SplineWireframe())
    errors = messages(wireframe)
    assert output(wireframe).GetNumberOfCells() == 0
    assert "no spline model" in errors[0]


def test_aborting_leaves_an_empty_output_and_no_error(reader):
    level_set = level_set_of(reader)
    errors = messages(level_set)
    observer = level_set.AddObserver("ProgressEvent", lambda caller, _: caller.AbortExecuteOn())
    assert (output(level_set).GetNumberOfCells(), errors) == (0, [])
    level_set.RemoveObserver(observer)
    if not hasattr(level_set, "CheckAbort"):  # Before VTK 9.3 the empty output is up to date.
        level_set.Modified()
    assert output(level_set).GetNumberOfCells() > 0


def test_properties_have_snake_case_names(sphere):
    reader = HierarchicalSplineReader(file_name=reference("circle-thb"), mesh_type="Boundary")
    reader.file_name = reference("sphere-thb")
    assert reader.file_names == (str(reference("sphere-thb")),)
    level_set = after(reader, SplineLevelSet(values=[0, 0.1], method="Linear"))
    level_set.seed_point = 1, 2, 3
    assert (reader.GetMeshType(), level_set.GetSeedPoint()) == (reader.BOUNDARY, (1, 2, 3))
    assert (level_set.values, level_set.method, level_set.error_code) == ((0, 0.1), 1, 0)
    direct = sphere.level_set("f", [0, 0.1], "linear")
    assert output(level_set).GetNumberOfCells() == len(direct.triangles)


def test_a_misspelt_property_or_choice_is_refused():
    with pytest.raises(TypeError, match="no property 'filename'"):
        HierarchicalSplineReader(filename="a.xml")
    with pytest.raises(ValueError, match="Exact"):
        SplineLevelSet(method="Quick")


def test_the_library_keeps_within_the_limit_of_smp_threads(reader, monkeypatch):
    monkeypatch.setenv("VTK_SMP_MAX_THREADS", "1")
    vtkSMPTools.Initialize(1)
    limits = set()

    def note_limit(caller, _):
        limit = _c.library.hcmap_limit_threads(0)
        _c.library.hcmap_limit_threads(limit)
        if 0 < caller.GetProgress() < 1:
            limits.add(limit)

    reader.AddObserver("ProgressEvent", note_limit)
    reader.Update()
    vtkSMPTools.Initialize(0)
    assert (limits, _c.library.hcmap_limit_threads(0)) == ({1}, 0)


def test_a_model_lasts_as_long_as_a_copy_of_its_mesh(sphere):
    mesh = vtkUnstructuredGrid()
    mesh.DeepCopy(output(reader_of(reference("sphere-thb"))))
    model = weakref.ref(Provenance.find(mesh).model)

    wireframe = SplineWireframe()
    wireframe.SetInputData(mesh)
    assert_array_equal(points(output(wireframe)), sphere.wireframe().points)
    del mesh, wireframe
    assert model() is None


@pytest.mark.parametrize("name", sorted(set(hcmap.vtk.__all__) - {"SplineModelSource"}))
def test_the_classes_have_the_methods_of_the_cxx_ones(name):
    kind = getattr(hcmap.vtk, name)
    (header,) = ROOT.glob(f"*/vtk{kind.__name__}.h")
    public = re.sub(r"/\*.*?\*/", "", header.read_text().partition("protected:")[0], flags=re.S)
    names = set(re.findall(r"[ *]((?:Set|Get|Add|Remove|Can|Reload)\w*)\(", public))
    names |= {verb + name for verb, name in re.findall(r"vtk([SG]et)\w*Macro\((\w+)", public)}
    names |= set(re.findall(r"^    ([A-Z_]+)\b", public, re.M))
    assert len(names) > 3
    assert [name for name in names if not hasattr(kind, name)] == []


@pytest.mark.parametrize("text", ["{", "[]", '{"files": []}', '{"files": [{"name": "a.xml"}]}'])
def test_a_bad_series_file_is_named_in_an_error(tmp_path, text):
    series = tmp_path / "steps.xml.series"
    series.write_text(text)
    reader = SeriesReader()
    errors = messages(reader)
    reader.AddFileName(str(series))
    assert not reader.CanReadFile(str(series))
    assert output(reader).GetNumberOfCells() == 0
    assert len(errors) == 1
    assert str(series) in errors[0]


@pytest.mark.parametrize("algorithm", sorted(set(PROPERTIES) - {"SplineModelSource"}))
def test_the_table_of_properties_is_that_of_the_proxy_xml(algorithm):
    files = [ElementTree.parse(ROOT / name / f"{name}.xml") for name in ("Readers", "Filters")]
    (proxy,) = (p for file in files for p in file.iterfind(f".//*[@class='vtk{algorithm}']"))
    setters = {p.get("name"): p for p in proxy if p.get("command") == f"Set{p.get('name')}"}
    table = {declared.name: declared for declared in PROPERTIES[algorithm]}
    assert set(table) - {"Field"} == set(setters) - {"FileName", "PointArrayStatus"}

    # The proxies turn the defaults of these into the algorithm's own.
    for name in set(table) - {"Field", "Geometry", "Component", "SliderValue"}:
        declared, element = table[name], setters[name]
        if isinstance(declared.default, str):
            assert element.get("default_values") == declared.default
            continue
        kind = {bool: "Int", int: "Int"}.get(type(declared.default), "Double")
        assert element.tag == f"{kind}VectorProperty"
        assert (element.find("BooleanDomain") is not None) == isinstance(declared.default, bool)
        assert_array_equal([*map(float, element.get("default_values").split())], declared.default)
        entries = [(int(entry.get("value")), entry.get("text")) for entry in element.iter("Entry")]
        assert entries == list(enumerate(declared.choices))


def test_a_model_in_memory_feeds_the_filters(sphere):
    source = hcmap.vtk.SplineModelSource()
    errors = messages(source)
    assert output(source).GetNumberOfCells() == 0
    assert "SetModel" in errors.pop()

    source.SetModel(sphere)
    source.SetSubdivisions(2)
    assert_array_equal(points(output(source)), sphere.mesh(subdivisions=2).points)
    level_set = hcmap.vtk.SplineLevelSet()
    level_set.SetInputConnection(source.GetOutputPort())
    level_set.SetValue(0, 0.09)
    assert_array_equal(points(output(level_set)), sphere.level_set("f", 0.09).points)
    source.UpdatePiece(1, 3, 0)
    piece = sphere.mesh(subdivisions=2, piece=1, piece_count=3)
    assert_array_equal(points(source.GetOutput()), piece.points)
    assert errors == []
