"""The demo and the pvpython examples, run as a user would."""

import re

import pytest
import trimesh
from paraview import simple
from pipeline import ROOT, output, sample
from programs import PVPYTHON, XVFB, run
from shapes import Surface
from vtkmodules.util.numpy_support import vtk_to_numpy

EXAMPLES = ROOT / "Examples" / "ParaView"


def assert_shows_something(picture):
    pixels = output(simple.PNGSeriesReader(FileNames=str(picture))).GetPointData().GetScalars()
    assert 0.1 < (vtk_to_numpy(pixels).min(axis=1) < 250).mean() < 0.9


def run_example(plugin, name, *arguments):
    return run(*XVFB, *PVPYTHON, EXAMPLES / name, *arguments, PV_PLUGIN_PATH=str(plugin.parent))


def run_demo(plugin, folder, *arguments):
    demo = [ROOT / "Scripts" / "demo.py", "--plugin", plugin, "--output", folder]
    report = run(*XVFB, *PVPYTHON, *demo, *arguments)
    assert_shows_something(folder / "level_set.png")
    return dict(re.findall(r"^([\w ]+): +(.*)$", report, re.MULTILINE))


def test_demo_of_paper3(plugin, tmp_path):
    report = run_demo(plugin, tmp_path, "--method", "linear", "--seed", -0.5, 0, 0)
    surface = Surface(output(simple.OpenDataFile(str(tmp_path / "level_set.vtp"))))
    surface.assert_closed()
    assert surface.volume == pytest.approx(0.742, abs=1e-3)  # See test_linear.py.
    assert report["elements"] == "219808"
    assert int(report["triangles"]) == surface.data.GetNumberOfPolys()
    assert [report[name] for name in ("open edges", "components", "Euler number")] == [
        "0",
        "1",
        "2",
    ]


def test_demo_of_a_curve(plugin, tmp_path):
    report = run_demo(plugin, tmp_path, sample("surface-thb"), "--field", "f", "--value", 0)
    assert (report["open ends"], report["components"]) == ("0", "1")


def test_compare_with_contour(plugin, tmp_path):
    picture = tmp_path / "picture.png"
    report = run_example(plugin, "compare_with_contour.py", sample("sphere-thb"), "f", 0, picture)
    assert re.search(r"Contour: [1-9]\d+ open edges", report)
    assert "Spline Level Set: 0 open edges" in report
    assert_shows_something(picture)


def test_density_to_stl(plugin, tmp_path):
    stl, picture = tmp_path / "solid.stl", tmp_path / "picture.png"
    run_example(plugin, "density_to_stl.py", EXAMPLES / "cantilever.xml.gz", stl, picture)
    solid = trimesh.load_mesh(stl)
    assert solid.is_volume
    assert solid.euler_number == 2 - 2 * 3  # The truss has three holes.
    assert_shows_something(picture)


def test_stress_on_warped_part(plugin, tmp_path):
    cylinder, picture = ROOT / "Data/cases/thick-cylinder.xml", tmp_path / "picture.png"
    report = run_example(plugin, "stress_on_warped_part.py", cylinder, picture)
    peak = float(re.search(r"peaks at (\S+)", report)[1])
    assert peak == pytest.approx(23.13, rel=5e-3)  # Lame's formula at the inner wall.
    assert_shows_something(picture)


def test_measure_crack(plugin, public, tmp_path):
    files = (public / f"elasticity-penny-{name}.xml" for name in ("geometry", "damage"))
    report = run_example(plugin, "measure_crack.py", *files, tmp_path / "picture.png")
    exact, elements, conforming = map(float, re.findall(r"area ([\d.]+)", report))
    assert abs(conforming - exact) <= abs(elements - exact) < 0.1 * exact
    assert (tmp_path / "picture.png").exists()


def test_a_programmable_source_feeds_the_python_plugin(plugin):
    if plugin.suffix != ".py":
        pytest.skip("the C++ plugin takes models only from files")
    source = simple.ProgrammableSource(OutputDataSetType="vtkUnstructuredGrid")
    source.Script = """
import hcmap, hcmap.vtk
ball = hcmap.Spline.fit(lambda u: (u**2).sum(axis=1), 2, [[-1, -1, -1, 1, 1, 1]] * 3)
source = hcmap.vtk.SplineModelSource(hcmap.Model.from_splines(None, {"f": ball}))
source.Update()
self.GetOutput().ShallowCopy(source.GetOutput())
"""
    solid = simple.SplineLevelSet(Input=source, Field="f", Values=[0.25], Cap="Below")
    surface = Surface(output(solid))
    surface.assert_closed()
    assert surface.volume == pytest.approx(0.5236, rel=0.03)
