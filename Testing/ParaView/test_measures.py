"""Spline Probe, Plot Over Line, Slice, Extrema and Integrate."""

import numpy as np
import pytest
from paraview import simple
from pipeline import CASES, cell_array, output, point_array, points, read
from shapes import Surface


@pytest.fixture
def radius():
    reader = read(CASES / "thick-cylinder.xml")
    return simple.SplineCalculator(Input=reader, Function="sqrt(coordsX^2 + coordsY^2)")


def assert_is_the_radius(data, where):
    wanted = np.hypot(*where.T[:2])
    is_inside = (abs(wanted - 1.5) <= 0.5) & (where >= 0).all(axis=1) & (where[:, 2] <= 0.5)
    assert 0 < is_inside.sum() < len(where)
    np.testing.assert_array_equal(point_array(data, "vtkValidPointMask"), is_inside)
    np.testing.assert_allclose(point_array(data, "Result"), np.where(is_inside, wanted, np.nan))


def test_the_line_starts_as_the_diagonal_and_has_gaps_outside(radius):
    radius.UpdatePipeline()
    plot = simple.SplinePlotOverLine(Input=radius, Resolution=50)
    assert list(plot.Point2) == pytest.approx([2, 2, 0.5])
    line = output(plot)
    assert (line.GetNumberOfPoints(), line.GetNumberOfLines()) == (51, 1)
    assert point_array(line, "arc_length")[-1] == pytest.approx(8.25**0.5)
    assert_is_the_radius(line, points(line))


def test_a_probe_keeps_the_type_of_its_source(radius):
    image = simple.Wavelet(WholeExtent=[-1, 3, 0, 3, 0, 1])
    sphere = simple.Sphere(Center=[1, 1, 0.3], Radius=0.4)
    probe = simple.SplineProbe(Input=radius, Source=image)
    for source in image, sphere:
        probe.Source = source
        data, wanted = output(probe), output(source)
        assert data.GetClassName() == wanted.GetClassName()
        assert data.GetNumberOfCells() == wanted.GetNumberOfCells()
        where = np.array([data.GetPoint(i) for i in range(data.GetNumberOfPoints())])
        assert_is_the_radius(data, where)


def test_a_slice_starts_in_the_middle_and_clips_to_a_solid(radius):
    radius.UpdatePipeline()
    cut = simple.SplineSlice(Input=radius)
    assert list(cut.Origin) == pytest.approx([1, 1, 0.25])
    data = output(cut)
    assert points(data)[:, 0] == pytest.approx(1, abs=1e-5)
    assert data.GetPointData().GetScalars().GetName() == "Result"
    assert point_array(data, "Result") == pytest.approx(np.hypot(*points(data).T[:2]))
    cut.Origin, cut.Normal, cut.Cap = [0, 0, 0.1], [0, 0, 1], "Above"
    solid = Surface(output(cut))
    solid.assert_closed()
    assert solid.volume == pytest.approx(0.3 * np.pi, rel=1e-3)


def test_a_level_set_resolves_the_fields():
    sphere = simple.SplineLevelSet(Input=read("sphere-thb"), Field="f", Values=[0])
    plain = output(sphere).GetNumberOfCells()
    sphere.ResolveFields = True
    assert output(sphere).GetNumberOfCells() > 2 * plain


def test_level_sets_and_slices_are_remeshed(radius):
    level = simple.SplineLevelSet(Input=radius, Field="Result", Values=[1.5], Cap="Above")
    cut = simple.SplineSlice(Input=radius, Origin=[0, 0, 0.1], Normal=[0, 0, 1], Cap="Above")
    for proxy, volume in (level, 1.75 * np.pi / 8), (cut, 0.3 * np.pi):
        plain = output(proxy).GetNumberOfCells()
        proxy.Remesh = True
        remeshed = output(proxy).GetNumberOfCells()
        proxy.EdgeLength = 0.02
        solid = Surface(output(proxy))
        solid.assert_closed()
        assert solid.volume == pytest.approx(volume, rel=2e-3)
        assert remeshed < min(plain, solid.data.GetNumberOfCells())


def test_a_named_boundary(messages):
    cube = read(CASES / "named-boundary.xml")
    inlet = simple.SplineIntegrate(Input=cube, Region="Boundary", BoundaryName="inlet")
    assert cell_array(output(inlet), "Area") == pytest.approx([1])
    inlet.BoundaryName = "outlet"
    assert output(inlet).GetNumberOfPoints() == 0
    assert '"inlet", "wall"' in messages()


def test_extrema_are_those_of_the_spline_and_not_of_the_cells(radius, messages):
    hill = simple.SplineCalculator(Input=radius, Function="coords - vector(1, 1.1, 0.2)")
    extrema = simple.SplineExtrema(Input=hill, Field="Result")
    assert points(output(extrema))[0] == pytest.approx([1, 1.1, 0.2], abs=1e-8)
    extrema.Component = "Z"
    assert point_array(output(extrema), "Value") == pytest.approx([-0.2, 0.3])
    assert "proved only to lie between 0.3," in messages()  # It is that on a whole side.


def test_integrals_are_a_table_of_each_field_and_the_measure(radius):
    integrals = simple.SplineIntegrate(Input=radius)
    assert cell_array(output(integrals), "Volume") == pytest.approx([3 * np.pi / 8], rel=1e-8)
    integrals.Region, integrals.Field, integrals.Value = "LevelSet", "Result", 1.7
    table = output(integrals)
    assert cell_array(table, "Area") == pytest.approx([1.7 * np.pi / 4], rel=1e-8)
    assert point_array(table, "Result") == pytest.approx([1.7**2 * np.pi / 4], rel=1e-8)
    assert point_array(table, "u").shape == (1, 3)

    bare = simple.SplineIntegrate(Input=read(CASES / "function.xml"), Region="Boundary")
    assert cell_array(output(bare), "Length") == pytest.approx([4])


def test_plot_data_over_time_follows_the_integrals():
    files = [str(CASES / "series" / f"displacement_{i}.xml") for i in range(3)]
    reader = simple.HierarchicalSplineReader(
        FileName=files, ExtraFiles=[str(CASES / "series" / "beam.xml")]
    )
    integrals = simple.SplineIntegrate(Input=reader)
    history = output(simple.PlotDataOverTime(Input=integrals, OnlyReportSelectionStatistics=0))
    column = history.GetBlock(0).GetColumnByName("displacement")
    for time in range(3):
        assert column.GetTuple(time) == tuple(
            point_array(output(integrals, time), "displacement")[0]
        )
    assert column.GetTuple(1) != column.GetTuple(2)


def test_they_refuse_what_the_other_filters_do(messages):
    moved = simple.Transform(Input=read("sphere-thb"))
    moved.Transform.Translate = [1, 0, 0]
    for refusing in (
        simple.SplineProbe(Input=moved, Source=simple.Sphere()),
        simple.SplinePlotOverLine(Input=moved),
        simple.SplineSlice(Input=moved),
        simple.SplineExtrema(Input=moved),
        simple.SplineIntegrate(Input=moved),
    ):
        assert output(refusing).GetNumberOfPoints() == 0
        assert "Spline Warp" in messages()
