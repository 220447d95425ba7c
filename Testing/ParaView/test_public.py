"""Files from other projects, which the repository does not hold. See HCMAP_EXTRA_DATA."""

import json
from pathlib import Path

import bezier
import numpy as np
import pytest
from paraview import simple
from pipeline import cell_array, level_set, output, points, read
from shapes import Surface

TRIMMED = "gismo-domain2d-lake_pd"


def pytest_generate_tests(metafunc):
    if "name" in metafunc.fixturenames:
        folder = metafunc.config.getoption("extra_data")
        answers = sorted(Path(folder, "public", "expected").glob("*.json")) if folder else []
        names = [path.name.removesuffix(".expected.json") for path in answers]
        metafunc.parametrize("name", [name for name in names if name != TRIMMED])


def test_a_file_opens_in_every_mesh_type(public, name, messages):
    expected = json.loads((public / "expected" / f"{name}.expected.json").read_text())
    reader = simple.OpenDataFile(str(public / expected["file"]))
    assert reader.GetXMLLabel() == "Hierarchical Spline Reader"
    if "geometry_file" in expected:
        reader.ExtraFiles = str(public / expected["geometry_file"])

    for mesh_type in "Conforming", "Boundary", "Elements", "Bezier":
        reader.MeshType = mesh_type
        mesh = output(reader)
        assert np.all(np.isfinite(points(mesh)))
        if mesh_type != "Boundary" or expected["par_dim"] == 3:
            assert mesh.GetNumberOfCells() > 0
        if mesh_type in ("Elements", "Bezier"):
            assert np.bincount(cell_array(mesh, "Level")).tolist() == expected["elements_per_level"]
            assert np.bincount(cell_array(mesh, "Patch")).tolist() == expected["elements"]

    locator = bezier.Locator(mesh)
    for sample in expected["samples"][::10]:
        cell, local = locator.find({**sample, "x": sample["x"] or sample["u"]})
        if sample.get("f") is not None:
            assert cell.field("damage", local) == pytest.approx(sample["f"], abs=1e-11)

    for lines in "Elements", "Patches", "ControlNet", "Seams":
        assert np.all(
            np.isfinite(points(output(simple.SplineWireframe(Input=reader, Lines=lines))))
        )
    assert "ERR" not in messages()  # Some have patches that cannot be glued, and say so.


def test_a_trimmed_domain_is_explained(public, messages):
    assert output(simple.OpenDataFile(str(public / f"{TRIMMED}.xml"))).GetNumberOfPoints() == 0
    assert "trimmed" in messages()


@pytest.mark.parametrize("method", ["Linear", "Exact"])
def test_the_penny_crack(public, method):
    damage = str(public / "elasticity-penny-damage.xml")
    reader = read(public / "elasticity-penny-geometry.xml", ExtraFiles=damage)
    surface = Surface(level_set(reader, 0.5, "damage", Method=method, Tolerance=1e-4))
    surface.assert_closed()
    assert (surface.components, surface.euler) == (1, 2)
    if method == "Exact":
        # The surface faces the higher values, which lie inside the crack.
        assert (-surface.volume, surface.area) == pytest.approx((101.9, 215.9), rel=5e-3)
