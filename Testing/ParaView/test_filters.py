"""The filters' properties, what they accept as input, and progress."""

import models
import numpy as np
import pytest
from paraview import simple
from pipeline import array_names, level_set, output, point_array, points, read, save, set_properties
from vtkmodules.vtkCommonCore import VTK_MAJOR_VERSION, VTK_MINOR_VERSION


def with_array(reader, name, function="coordsX"):
    return simple.Calculator(Input=reader, ResultArrayName=name, Function=function)


def generate_ids(**properties):
    name = "PointAndCellIds" if hasattr(simple, "PointAndCellIds") else "GenerateIds"
    return getattr(simple, name)(**properties)


def deep_copy(reader):
    return simple.ProgrammableFilter(
        Input=reader, Script="self.GetOutput().DeepCopy(self.GetInput())"
    )


def moved(reader):
    transform = simple.Transform(Input=reader)
    transform.Transform.Translate = [1, 0, 0]
    return transform


def saved_and_read(reader, folder):
    save(folder / "mesh.vtu", reader)
    return simple.XMLUnstructuredGridReader(FileName=str(folder / "mesh.vtu"))


def is_offered_for(name, source):
    """Whether the Filters menu would enable a filter on a source."""
    source.UpdatePipeline()
    prototype = source.SMProxy.GetSessionProxyManager().GetPrototypeProxy("filters", name)
    connection = prototype.GetProperty("Input")
    connection.AddUncheckedInputConnection(source.SMProxy, 0)
    offered = connection.IsInDomains()
    connection.RemoveAllUncheckedProxies()
    return bool(offered)


ADD_ARRAYS = {
    "Calculator": lambda reader: with_array(reader, "extra"),
    "Elevation": lambda reader: simple.Elevation(Input=reader),
    "CellSize": lambda reader: simple.CellSize(Input=reader),
    "GenerateIds": lambda reader: generate_ids(Input=reader),
    "Gradient": lambda reader: simple.Gradient(Input=reader, ScalarArray="f"),
    "PointDatatoCellData": lambda reader: simple.PointDatatoCellData(Input=reader),
    "PassArrays": lambda reader: simple.PassArrays(
        Input=reader, PointDataArrays=["u"], FieldDataArrays=["SplineModel"]
    ),
    "deep copy": deep_copy,
}

CHANGE_THE_MESH = {
    "Transform": moved,
    "WarpByVector": lambda reader: simple.WarpByVector(Input=reader, Vectors="u"),
    "Clip": lambda reader: simple.Clip(Input=reader),
    "Threshold": lambda reader: simple.Threshold(Input=reader, Scalars="f", UpperThreshold=1),
    "ExtractSurface": lambda reader: simple.ExtractSurface(Input=reader),
    "AppendDatasets": lambda reader: simple.AppendDatasets(Input=[reader, read("torus")]),
}


def test_defaults_and_choices():
    calculator = with_array(read("vector-field"), "extra")
    calculator.UpdatePipeline()
    surface = simple.SplineLevelSet(Input=calculator)
    assert surface.Field[1] == "f"
    fields = surface.Field.FindDomain("vtkSMArrayListDomain")
    assert [fields.GetString(i) for i in range(fields.GetNumberOfStrings())] == ["f", "u"]
    assert surface.Component == "Magnitude"
    assert surface.Method.Available == ["Exact", "Linear"]
    assert surface.Search.Available == ["All", "Seed"]
    assert surface.Cap.Available == ["None", "Above", "Below"]
    assert [surface.Method, surface.Search, surface.Cap] == ["Exact", "All", "None"]
    assert surface.Tolerance == 1e-3
    assert surface.Triangulate == 1


def test_values_range_over_the_field(tmp_path):
    path = models.write(
        tmp_path / "a.xml",
        geometry=models.identity,
        f=lambda x, y, z: 2 + 4 * x,
        u=lambda x, y, z: (x, -3 * y, z),
    )
    reader = read(path)
    reader.UpdatePipeline()
    surface = simple.SplineLevelSet(Input=reader)
    assert surface.SliderValue == pytest.approx(4)
    assert list(surface.Values) == pytest.approx([4])
    set_properties(surface, Field="u", Component="Y")
    domain = surface.Values.FindDomain("vtkSMArrayRangeDomain")
    assert (domain.GetMinimum(0), domain.GetMaximum(0)) == pytest.approx((-3, 0))


@pytest.mark.parametrize("mesh_type", ["Elements", "Bezier", "Boundary"])
def test_the_mesh_type_makes_no_difference(mesh_type):
    expected = points(level_set(read("jumps3d"), 0))
    assert np.array_equal(
        points(level_set(read("jumps3d", mesh_type, Subdivisions=1), 0)), expected
    )


@pytest.mark.parametrize("field", ["g", ["POINTS", "g"]])
def test_an_unticked_field_still_has_level_sets(field):
    curve = level_set(read("circle-thb", PointArrayStatus=[]), 0.1, field)
    assert array_names(curve.GetPointData()) - {"Normals"} == {"g"}
    assert np.median(point_array(curve, "g")) == pytest.approx(0.1)


def test_a_scalar_ignores_the_component():
    assert level_set(read("circle-thb"), 0, Component="Z").GetNumberOfCells() > 0


def test_the_slider_takes_the_place_of_the_list():
    reader = read("circle-thb")
    reader.UpdatePipeline()
    sliding = simple.SplineLevelSet(Input=reader, Values=[0.1, 0.2], UseSlider=1, SliderValue=0)
    for curve in output(sliding), level_set(reader, 0):
        assert np.abs(point_array(curve, "f")).max() < 1e-4


def test_no_values_give_nothing():
    surface = simple.SplineLevelSet(Input=read("circle-thb"), Field="f", Values=0)
    assert output(surface).GetNumberOfCells() > 0
    surface.Values = []
    assert output(surface).GetNumberOfCells() == 0


@pytest.mark.parametrize(
    ("properties", "word"),
    [
        ({"Field": "pressure"}, "pressure"),
        ({"Field": "u", "Component": 3}, "component"),
        ({"Tolerance": 0}, "tolerance"),
        ({"Values": [float("nan")]}, "finite"),
    ],
)
def test_a_bad_property_is_explained(properties, word, messages):
    good = {"Field": "f", "Component": "Magnitude", "Tolerance": 1e-2, "Values": [0]}
    surface = simple.SplineLevelSet(Input=read("vector-field"), **{**good, **properties})
    assert output(surface).GetNumberOfCells() == 0
    assert word in messages()
    set_properties(surface, **good)
    assert output(surface).GetNumberOfCells() > 0


@pytest.mark.parametrize("name", ADD_ARRAYS)
def test_filters_that_leave_the_mesh_alone_may_come_first(name):
    reader = read("vector-field")
    between = ADD_ARRAYS[name](reader)
    assert np.array_equal(points(level_set(between, 0)), points(level_set(reader, 0)))
    assert output(simple.SplineWireframe(Input=between)).GetNumberOfCells() > 0


@pytest.mark.parametrize("name", CHANGE_THE_MESH)
def test_a_changed_mesh_is_refused(name, messages):
    between = CHANGE_THE_MESH[name](read("vector-field"))
    assert level_set(between, 0).GetNumberOfPoints() == 0
    assert "Hierarchical Spline Reader" in messages()
    assert output(simple.SplineWireframe(Input=between)).GetNumberOfPoints() == 0
    assert "Hierarchical Spline Reader" in messages()


def test_a_result_goes_once_its_input_is_stale(messages):
    calculator = with_array(read("circle-thb"), "extra", "2 * coords")
    curve = simple.SplineLevelSet(Input=calculator, Field="f", Values=0)
    after = simple.Elevation(Input=curve)
    assert output(after).GetNumberOfPoints() > 0
    calculator.CoordinateResults = 1
    assert output(after).GetNumberOfPoints() == 0
    assert "moved" in messages()


def test_other_data_is_refused(tmp_path, messages):
    for source in simple.Wavelet(), simple.Sphere(), saved_and_read(read("circle-thb"), tmp_path):
        assert level_set(source, 0).GetNumberOfPoints() == 0
        assert "Contour" in messages()


@pytest.mark.parametrize("ticked", [["f"], []])
@pytest.mark.parametrize("name", ["f", "extra"])
def test_another_filters_array_is_refused(name, ticked, messages):
    calculator = with_array(read("circle-thb", PointArrayStatus=ticked), name)
    assert level_set(calculator, 0, name).GetNumberOfPoints() == 0
    assert "another filter" in messages()


def test_an_overwritten_field_is_left_out():
    curve = level_set(with_array(read("circle-thb"), "g"), 0)
    assert array_names(curve.GetPointData()) - {"Normals"} == {"f"}


def test_the_menu_offers_the_filters_only_for_splines(tmp_path):
    with_field = read("circle-thb")
    without = read(models.write(tmp_path / "a.xml", geometry=models.identity))
    other = simple.Tetrahedralize(Input=simple.Wavelet())
    for name, expected in ("SplineLevelSet", [1, 0, 0]), ("SplineWireframe", [1, 1, 0]):
        assert [is_offered_for(name, source) for source in (with_field, without, other)] == expected


def each_algorithm():
    reader = read("paper3-small")
    yield reader, reader.GetClientSideObject().GetReader()
    for source in (
        simple.SplineLevelSet(Input=reader, Values=0.15),
        simple.SplineWireframe(Input=reader),
    ):
        yield source, source.GetClientSideObject()


def test_progress_rises():
    for source, algorithm in each_algorithm():
        fractions = []
        algorithm.AddObserver(
            "ProgressEvent", lambda a, _, seen=fractions: seen.append(a.GetProgress())
        )
        source.UpdatePipeline()
        assert fractions == sorted(fractions)
        assert any(0 < fraction < 1 for fraction in fractions)


def test_cancelling_leaves_an_empty_output_and_no_error():
    for source, algorithm in each_algorithm():
        observer = algorithm.AddObserver("ProgressEvent", lambda a, _: a.SetAbortExecute(1))
        assert output(source).GetNumberOfPoints() == 0
        algorithm.RemoveObserver(observer)
        if (VTK_MAJOR_VERSION, VTK_MINOR_VERSION) < (9, 3):  # The empty output is up to date.
            algorithm.Modified()
        source.SMProxy.MarkDirty(source.SMProxy)
        assert output(source).GetNumberOfPoints() > 0
