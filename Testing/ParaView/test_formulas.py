"""Spline Calculator and Spline Warp, among our filters and stock ones."""

import numpy as np
import pytest
from paraview import simple
from pipeline import CASES, array_names, level_set, output, point_array, points, read
from shapes import Surface


def calculate(source, name, function):
    return simple.SplineCalculator(Input=source, ResultArrayName=name, Function=function)


@pytest.mark.parametrize("kind", ["Conforming", "Elements", "Bezier", "Boundary"])
def test_the_output_is_the_readers_kind_of_mesh(kind):
    reader = read(CASES / "gradient.xml", kind)
    before, after = output(reader), output(calculate(reader, "g", "grad(u)"))
    assert after.GetCellType(0) == before.GetCellType(0)
    assert array_names(after.GetPointData()) == array_names(before.GetPointData()) | {"g"}
    np.testing.assert_allclose(point_array(after, "g")[:, 0], 2 * points(after)[:, 0], atol=1e-12)


def test_from_displacement_to_a_closed_solid_of_stress_on_the_warped_part():
    reader = read(CASES / "thick-cylinder.xml", "Conforming")
    stress = calculate(calculate(reader, "s", "stress(u, 1000, 0.3)"), "mises", "von_mises(s)")
    warp = simple.SplineWarp(Input=stress, ScaleFactor=10)
    mesh = output(warp)
    assert mesh.GetPointData().GetScalars().GetName() == "mises"
    unwarped = points(mesh) - 10 * point_array(mesh, "u")
    assert np.hypot(*unwarped.T[:2]).min() == pytest.approx(1)

    solid = simple.SplineLevelSet(Input=warp, Cap="Above")
    assert solid.Field[1] == "mises"
    assert 6 < solid.Values[0] < 23
    Surface(output(solid)).assert_closed()
    assert output(simple.SplineWireframe(Input=warp)).GetBounds()[1] > 2.1
    assert output(simple.Contour(Input=warp, ContourBy="mises", Isosurfaces=10)).GetNumberOfCells()


def test_a_bare_geometry_can_be_contoured_and_lifted():
    exact = calculate(read(CASES / "function.xml"), "e", "exact")
    arc = level_set(simple.SplineWarp(Input=exact), 0.25, "e")
    np.testing.assert_allclose(points(arc)[:, 2], 0.25, atol=1e-5)


def test_formulas_follow_the_time():
    files = [str(CASES / "series" / f"displacement_{i}.xml") for i in range(3)]
    reader = simple.HierarchicalSplineReader(
        FileName=files, ExtraFiles=[str(CASES / "series" / "beam.xml")]
    )
    warp = simple.SplineWarp(Input=reader)
    reader.UpdatePipeline()  # Or the stock filter would choose no array.
    for time in 1, 2:
        stock = output(simple.WarpByVector(Input=reader), time)
        assert output(warp, time).GetBounds() == pytest.approx(stock.GetBounds())


def test_a_bad_formula_empties_the_output_and_none_passes_the_input(messages):
    calculator = calculate(read("sphere-thb"), "r", "grad(h)")
    assert output(calculator).GetNumberOfPoints() == 0
    assert 'no name "h"; there are "f", "g"' in messages()
    calculator.Function = ""
    Surface(level_set(calculator, 0)).assert_closed()


def test_what_stock_filters_made_is_named_with_the_filter_to_use(messages):
    reader = read("vector-field")
    stock = simple.Calculator(Input=reader, ResultArrayName="twice", Function="2*f")
    assert level_set(stock, 0, "twice").GetNumberOfPoints() == 0
    assert "Spline Calculator" in messages()
    assert "twice" not in array_names(output(calculate(stock, "r", "f")).GetPointData())
    assert 'lacks it: "twice"' in messages()
    assert output(calculate(simple.WarpByVector(Input=reader), "r", "f")).GetNumberOfPoints() == 0
    assert "Spline Warp" in messages()
