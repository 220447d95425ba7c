"""The reader's properties, and how it deals with files: choosing, caching, refusing."""

import gzip
import re
import shutil

import models
import numpy as np
import pytest
from paraview import servermanager, simple
from pipeline import (
    EXPECTED,
    REFERENCE,
    array_names,
    cell_array,
    output,
    point_array,
    points,
    read,
    sample,
)
from shapes import Curve


def can_read(path):
    factory = servermanager.vtkSMProxyManager.GetProxyManager().GetReaderFactory()
    session = servermanager.ActiveConnection.Session
    return (
        factory.CanReadFile(str(path), session)
        and factory.GetReaderName() == "AdaptiveSplineReader"
    )


def test_defaults_and_choices():
    reader = simple.HierarchicalSplineReader(FileName=sample("vector-field"))
    assert reader.MeshType == "Conforming"
    assert reader.MeshType.Available == ["Conforming", "Elements", "Bezier", "Boundary"]
    assert reader.Subdivisions == 0
    assert reader.FindInterfaces == 1
    assert list(reader.ExtraFiles) == []
    assert reader.Geometry == "Automatic"
    assert reader.Geometry.Available == ["Automatic", "geometry", "u"]
    assert list(reader.PointArrayStatus) == ["f", "u"]


def test_accuracy_and_budget_choose_the_cells():
    reader = simple.HierarchicalSplineReader(FileName=sample("circle-thb"))
    assert (reader.Accuracy, reader.CellBudget) == (2e-3, 250_000)
    counts = []
    for reader.Accuracy in 2e-3, 2e-2:
        mesh = output(reader)
        assert 0 < mesh.GetFieldData().GetArray("AccuracyReached").GetValue(0) <= reader.Accuracy
        counts.append(mesh.GetNumberOfCells())
    reader.CellBudget = counts[1] - 1
    assert output(reader).GetNumberOfCells() < counts[1] < counts[0]


def test_every_property_is_documented():
    reader = read("circle-thb")
    for proxy in reader, simple.SplineLevelSet(Input=reader), simple.SplineWireframe(Input=reader):
        assert proxy.GetDocumentation().GetDescription()
        for name in proxy.ListProperties():
            held = proxy.SMProxy.GetProperty(name)
            if held and not held.GetInformationOnly():
                assert held.GetDocumentation().GetDescription(), name


@pytest.mark.parametrize("name", EXPECTED)
def test_elements_are_those_of_gismo(name, messages):
    mesh = output(read(name))
    assert not messages()
    expected = EXPECTED[name]
    assert np.bincount(cell_array(mesh, "Level")).tolist() == expected["elements_per_level"]
    assert np.bincount(cell_array(mesh, "Patch")).tolist() == expected["elements"]
    assert np.array_equal(cell_array(mesh, "ElementId"), range(sum(expected["elements"])))


def test_array_selection():
    reader = read("vector-field")
    assert point_array(output(reader), "u").shape[1] == 3
    reader.PointArrayStatus = ["u"]
    assert array_names(output(reader).GetPointData()) == {"u"}
    reader.PointArrayStatus = []
    assert array_names(output(reader).GetPointData()) == set()


def test_choosing_the_geometry(tmp_path, messages):
    path = models.write(
        tmp_path / "two.xml", rest=models.identity, moved=lambda x, y, z: (x + 5, y, z)
    )
    reader = read(path)
    assert output(reader).GetBounds()[:2] == pytest.approx((0, 1))
    assert messages().count("set Geometry") == 1
    reader.Geometry = "moved"
    assert output(reader).GetBounds()[:2] == pytest.approx((5, 6))
    assert array_names(output(reader).GetPointData()) == {"rest"}


@pytest.mark.parametrize("first", ["shape.xml", "heat.xml"])
def test_extra_files_join_the_model(tmp_path, first):
    models.write(tmp_path / "shape.xml", geometry=lambda x, y, z: (2 * x, y, z))
    models.write(tmp_path / "heat.xml", heat=lambda x, y, z: x * y)
    reader = read(tmp_path / first)
    reader.ExtraFiles = [str(path) for path in tmp_path.iterdir() if path.name != first]
    mesh = output(reader)
    x, y, _ = points(mesh).T
    assert x.max() == pytest.approx(2)
    assert point_array(mesh, "heat") == pytest.approx(x / 2 * y)


def test_find_interfaces(tmp_path):
    path = tmp_path / "loose.xml"
    left = models.spline(0, models.identity, 2, 1)
    right = models.spline(1, lambda x, y: (x + 1, y), 2, 1)
    path.write_text(f"<xml>{left}{right}</xml>")
    reader = read(path)
    assert output(reader).GetNumberOfPoints() == 6
    reader.FindInterfaces = 0
    assert output(reader).GetNumberOfPoints() == 8


@pytest.mark.parametrize(
    "name", ["a.xml", "a.xml.gz", "A.XML", "A.XML.GZ", "a.Xml", "schön & <größer> 模型.xml"]
)
def test_open_data_file_picks_this_reader(tmp_path, name, messages):
    with open(sample("circle-thb"), "rb") as source:
        content = source.read()
    path = tmp_path / name
    path.write_bytes(gzip.compress(content) if name.lower().endswith(".gz") else content)
    reader = simple.OpenDataFile(str(path))
    assert reader.GetXMLLabel() == "Hierarchical Spline Reader"
    assert output(reader).GetNumberOfCells() > 0
    assert not messages()


@pytest.mark.parametrize(
    "content",
    [
        '<?xml version="1.0"?><CityModel xmlns="urn:citygml"/>',
        '<VTKFile type="PolyData" version="1.0"><PolyData/></VTKFile>',
        "<xml><note>Nothing of splines</note></xml>",
        "",
    ],
)
def test_other_xml_is_left_to_other_readers(tmp_path, content):
    path = tmp_path / "other.xml"
    path.write_text(content)
    assert not can_read(path)
    assert can_read(sample("circle-thb"))


def test_labels_stay_text(tmp_path):
    label = "σ <x> & 'y'"
    escaped = label.replace("&", "&amp;").replace("<", "&lt;")
    path = models.write(tmp_path / "a.xml", geometry=models.identity, **{escaped: models.ball(0.3)})
    reader = read(path)
    assert reader.PointArrayStatus.Available == [label]
    assert output(simple.SplineLevelSet(Input=reader, Field=label, Values=0)).GetNumberOfCells() > 0


def test_only_reload_reads_the_file_again(tmp_path):
    path = tmp_path / "model.xml"
    shutil.copyfile(sample("circle-thb"), path)
    reader = read(path)
    curve = simple.SplineLevelSet(Input=reader, Field="f", Values=0)
    before = output(curve).GetNumberOfCells()

    shutil.copyfile(sample("jumps2d"), path)
    for name, value in ("Subdivisions", 2), ("PointArrayStatus", ["g"]), ("MeshType", "Bezier"):
        setattr(reader, name, value)
        assert output(curve).GetNumberOfCells() == before
    assert output(reader).GetNumberOfCells() == sum(EXPECTED["circle-thb"]["elements"])

    simple.ReloadFiles(reader)
    assert output(reader).GetNumberOfCells() == sum(EXPECTED["jumps2d"]["elements"])
    assert Curve(output(curve)).length == pytest.approx(
        EXPECTED["jumps2d"]["level_set"]["length"], 2e-3
    )


DAMAGE = {
    "cut short": lambda text: text[: len(text) // 2],
    "decreasing knots": lambda text: text.replace("0.0 0.0 0.0 1.0", "0.0 0.5 0.0 1.0", 1),
    "not a number": lambda text: text.replace('geoDim="3">0.0', 'geoDim="3">nan', 1),
    "too few numbers": lambda text: text.replace('geoDim="3">0.0', 'geoDim="3">', 1),
    "unknown patch": lambda text: text.replace(">1 1</patches>", ">7 7</patches>"),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_bad_file_empties_the_pipeline_until_a_good_one_is_given(tmp_path, damage, messages):
    good = models.write(tmp_path / "good.xml", geometry=models.identity, f=models.ball(0.3))
    bad = tmp_path / "bad.xml"
    bad.write_text(DAMAGE[damage](good.read_text()))
    reader = read(good)
    surface = simple.SplineLevelSet(Input=reader, Field="f", Values=0)
    cells = output(surface).GetNumberOfCells()

    reader.FileName = str(bad)
    assert output(surface).GetNumberOfPoints() == 0
    assert output(reader).GetNumberOfPoints() == 0
    assert len(re.findall(r"bad\.xml:\d+: \S+", messages())) == 1

    reader.FileName = str(good)
    assert output(surface).GetNumberOfCells() == cells > 0


def test_a_missing_file_is_named(tmp_path, messages):
    assert output(read(tmp_path / "absent.xml")).GetNumberOfPoints() == 0
    assert "absent.xml" in messages()


def test_an_unknown_geometry_is_named(messages):
    reader = read("circle-thb")
    reader.Geometry = "hull"
    assert output(reader).GetNumberOfPoints() == 0
    assert "hull" in messages()


def test_a_warning_is_shown_once(messages):
    reader = read(REFERENCE.parent / "cases/seam-E-three-sheets.xml")
    output(reader)
    assert messages().count("cannot be glued") == 1
    reader.MeshType = "Bezier"
    output(simple.SplineWireframe(Input=reader))
    assert not messages()
