"""Results as solvers save them, and what a user of ParaView first does with them."""

import gzip

import models
import numpy as np
import pytest
from paraview import simple
from pipeline import CASES, ROOT, array_names, output, point_array, points, read
from programs import PVPYTHON, XVFB, run

TIMES = CASES / "timed" / "times.xml"
CYLINDER = CASES / "thick-cylinder.xml"


def test_a_series_of_displacements_lies_on_its_beam():
    reader = simple.OpenDataFile(sorted(map(str, CASES.glob("series/displacement_*.xml"))))
    reader.ExtraFiles = [str(CASES / "series" / "beam.xml")]
    for time in 0, 2:
        mesh = output(reader, time)
        assert mesh.GetBounds() == pytest.approx((0, 20, 0, 1, 0, 1))
        assert array_names(mesh.GetPointData()) == {"displacement"}


def test_a_series_without_its_geometry_says_so_once(messages):
    reader = simple.OpenDataFile(sorted(map(str, CASES.glob("series/displacement_*.xml"))))
    for time in range(3):
        output(reader, time)
    assert messages().count("ExtraFiles (beam.xml") == 1


def test_timed_includes_play():
    reader = simple.OpenDataFile(str(TIMES))
    assert list(reader.TimestepValues) == [0, 0.25, 0.5]
    for time, slope in (0.5, 0.2), (0, 0), (0.3, 0.1):
        mesh = output(reader, time)
        assert array_names(mesh.GetPointData()) == {"T"}
        assert np.allclose(point_array(mesh, "T"), slope * points(mesh).sum(axis=1))


def test_extra_series_pair_up_and_the_geometry_is_read_once(tmp_path):
    def write(name, step):
        return str(
            models.write(tmp_path / f"{name}_{step}.xml", **{name: lambda x, y, z: x + step})
        )

    shape = models.write(tmp_path / "shape.xml", shape=models.identity)
    reader = simple.OpenDataFile([write("damage", step) for step in range(3)])
    reader.ExtraFiles = [str(shape), *(write("heat", step) for step in range(3))]
    for step in 0, 2, 1:
        mesh = output(reader, step)
        shape.unlink(missing_ok=True)
        assert array_names(mesh.GetPointData()) == {"damage", "heat"}
        assert np.allclose(point_array(mesh, "heat"), points(mesh)[:, 0] + step)


def assert_is_the_last_steps_curve(curve):
    assert curve.GetNumberOfCells() > 0
    assert np.allclose(points(curve).sum(axis=1), 10, atol=1e-3)


def test_a_script_may_name_the_field_of_another_step():
    assert_is_the_last_steps_curve(
        output(simple.SplineLevelSet(Input=read(TIMES), Field="T_3", Values=[2]))
    )
    mesh = output(read(TIMES, PointArrayStatus=["T_2"]))
    assert np.allclose(point_array(mesh, "T_2"), points(mesh).sum(axis=1) / 10)
    assert output(read(TIMES, Geometry="geometry_2")).GetNumberOfCells() == 4


def test_a_field_of_a_later_step_is_not_shown_early(tmp_path, messages):
    models.write(tmp_path / "a.xml", geometry=models.identity, u1=models.ball(0.3))
    models.write(tmp_path / "b.xml", geometry=models.identity, u2=models.ball(0.3))
    path = tmp_path / "times.xml"
    path.write_text('<xml><xmlfile time="0">a.xml</xmlfile><xmlfile time="1">b.xml</xmlfile></xml>')
    reader = read(path)
    assert [array_names(output(reader, t).GetPointData()) for t in (1, 0)] == [{"u2"}, {"u1"}]
    assert (
        output(simple.SplineLevelSet(Input=reader, Field="u2", Values=[0])).GetNumberOfCells() == 0
    )
    assert 'no field "u2"' in messages()


def test_a_released_state_opens(tmp_path):
    text = gzip.decompress((ROOT / "Data" / "released" / "0.1.pvsm.gz").read_bytes()).decode()
    (tmp_path / "state.pvsm").write_text(text.replace("@DATA@", str(ROOT / "Data")))
    simple.LoadState(str(tmp_path / "state.pvsm"))
    assert {"T", "T_2", "T_3", "geometry"} <= array_names(
        output(simple.FindSource("Times")).GetPointData()
    )
    assert_is_the_last_steps_curve(output(simple.FindSource("Curve")))
    shell = simple.FindSource("Shell")
    assert shell.Component == "Magnitude"
    assert np.allclose(np.linalg.norm(point_array(output(shell), "u"), axis=1), 0.015, atol=1e-6)
    assert output(simple.FindSource("Lines")).GetNumberOfCells() == 12


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("loose-pair", "may be a field"),
        ("unlisted-patch", "no MultiPatch lists"),
        ("shell-and-beam", "shell-and-beam_1"),
        ("elevated", "likely wrong"),
        ("stray-interface-row", "0 4 57 3"),
        ("wrong-sides", "sides lie apart"),
    ],
)
def test_a_warning_is_shown_once(name, words, messages):
    reader = read(CASES / f"{name}.xml")
    output(reader)
    reader.MeshType = "Conforming"
    assert output(reader).GetNumberOfCells() > 0
    assert messages().count(words) == 1


def test_a_vector_in_the_plane_warps():
    reader = read(CASES / "warp-2d.xml")
    assert point_array(output(reader), "displacement").shape[1] == 2
    assert output(simple.WarpByVector(Input=reader)).GetBounds() == pytest.approx(
        (0, 1.5, 0, 1.25, 0, 0)
    )
    for name in "displacement", "displacement_3D":
        curve = output(simple.SplineLevelSet(Input=reader, Field=name, Values=[0.3]))
        assert curve.GetPointData().GetVectors().GetName() == "displacement_3D"


def test_a_level_set_warps_by_its_field_and_not_its_normals():
    shell = simple.SplineLevelSet(Input=read(CYLINDER), Values=[0.015])
    before = output(shell)
    assert np.allclose(
        points(output(simple.WarpByVector(Input=shell))), points(before) + point_array(before, "u")
    )


def test_the_range_and_the_default_level_are_those_of_what_is_contoured():
    reader = read(CYLINDER, "Conforming")
    u = point_array(output(reader), "u")
    for given, values in ({}, np.linalg.norm(u, axis=1)), ({"Component": "X"}, u[:, 0]):
        shell = simple.SplineLevelSet(Input=reader, **given)
        assert (
            shell.Values[0] == shell.SliderValue == pytest.approx((values.min() + values.max()) / 2)
        )
        assert output(shell).GetNumberOfCells() > 0
    shell.Component = -1
    assert shell.Component == "Magnitude"
    for name in "Values", "SliderValue":
        domain = shell.GetProperty(name).SMProperty.FindDomain("vtkSMArrayRangeDomain")
        assert (domain.GetMinimum(0), domain.GetMaximum(0)) == pytest.approx(
            (0.0121, 0.0191), abs=5e-5
        )


def test_the_slider_starts_from_the_current_value():
    def level_of(shell):
        return np.median(np.linalg.norm(point_array(output(shell), "u"), axis=1))

    reader = read(CYLINDER)
    output(reader)
    shell = simple.SplineLevelSet(Input=reader, Values=[0.013])
    for value in 0.013, 0.018:
        shell.Values = [value]
        shell.UseSlider = 1
        assert shell.SliderValue == value == pytest.approx(level_of(shell))
        shell.SliderValue = 0.014
        shell.UseSlider = 0

    prepared = simple.SplineLevelSet(Input=reader, SliderValue=0.017)
    prepared.Values = [0.013]
    prepared.UseSlider = 1
    assert level_of(prepared) == pytest.approx(0.017)


def test_a_solid_far_from_the_origin_says_what_stl_would_do(messages):
    output(simple.SplineLevelSet(Input=read(CASES / "far-away.xml"), Values=[0.5], Cap="Above"))
    assert messages().count("single precision") == 1


def test_a_wireframe_starts_in_a_solid_colour_and_keeps_one_that_is_chosen(plugin, tmp_path):
    script = tmp_path / "show.py"
    script.write_text(
        f"""
from paraview.simple import *
LoadPlugin({str(plugin)!r}, ns=globals())
reader = OpenDataFile({str(CYLINDER)!r})
ColorBy(Show(reader), ("POINTS", "u"))
lines = SplineWireframe(registrationName="Lines", Input=reader)
print("at first", repr(Show(lines).ColorArrayName[1]))
ColorBy(Show(lines), ("POINTS", "u"))
Show(Sphere())
SaveState("state.pvsm")
ResetSession()
LoadState("state.pvsm")
display = GetRepresentation(FindSource("Lines"), GetRenderViews()[0])
print("reloaded", repr(display.ColorArrayName[1]))
"""
    )
    printed = run(*XVFB, *PVPYTHON, script, cwd=tmp_path)
    assert "at first ''" in printed
    assert "reloaded 'u'" in printed
