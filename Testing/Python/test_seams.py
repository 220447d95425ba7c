"""Seams that do not match, and fields that jump."""

import math
import warnings

import numpy as np
import pytest
from samples import CASES, area, is_closed, length, volume

import hcmap

RADIUS = 0.3
KINDS = {
    "seam-A-nested": ["other_knots"],
    "seam-A-unnested": ["other_knots"],
    "seam-A-field-only": ["other_knots"],
    "seam-B-two-on-one": ["partial", "partial"],
    "seam-C-reparametrised": ["reparametrised"],
    "seam-D-gap": ["gap"],
}


def case(name, **options):
    return hcmap.Model(CASES / f"{name}.xml", **options)


@pytest.mark.parametrize("name", KINDS)
def test_a_sphere_across_a_seam_is_closed(name):
    model = case(name, seam_tolerance=3e-4 if "gap" in name else 0)
    assert [seam.kind for seam in model.seams if seam.kind != "matching"] == KINDS[name]
    assert all(seam.glued and seam.reason is None for seam in model.seams)
    assert len(model.warnings) == ("gap" in name)
    for cap in None, "below":
        sphere = model.level_set("f", RADIUS**2, cap=cap, tolerance=2e-4)
        assert is_closed(sphere.triangles)
        assert area(sphere) == pytest.approx(4 * math.pi * RADIUS**2, rel=2e-3)
        assert volume(sphere) == pytest.approx(4 / 3 * math.pi * RADIUS**3, rel=3e-3)
        assert not sphere.cell_data["Jump"].any()
    assert is_closed(model.level_set("f", RADIUS**2, "linear", cap="above").triangles)
    assert area(model.level_set("f", 100, cap="below")) == pytest.approx(10, rel=1e-3)


def test_a_gap_is_left_open_with_the_tolerance_that_would_close_it():
    model = case("seam-D-gap")
    (seam,) = model.seams
    assert (seam.patches, seam.sides, seam.glued) == ((0, 1), (1, 0), False)
    assert seam.gap == pytest.approx(5e-4)
    assert "tolerance" in seam.reason
    assert not is_closed(model.level_set("f", RADIUS**2).triangles)
    (warning,) = model.warnings
    glued = case("seam-D-gap", seam_tolerance=float(warning.split()[-1]))
    assert glued.seams[0].glued
    assert "0.0005" in glued.warnings[0]
    with pytest.raises(hcmap.ArgumentError, match="seam tolerance"):
        case("seam-D-gap", seam_tolerance=-1)


def test_the_lines_of_seams_show_where_a_model_leaks():
    sheets = case("seam-E-three-sheets")
    assert [seam.glued for seam in sheets.seams] == [False] * 3
    assert sheets.wireframe("seams").cell_data["Glued"].tolist() == [0] * 3
    lines = case("seam-B-two-on-one").wireframe("seams")
    assert sorted(lines.cell_data["Kind"]) == [0, 3, 3]
    assert length(lines) == pytest.approx(4 + 3 + 3)


@pytest.mark.parametrize("method", ["exact", "linear"])
def test_a_density_in_each_element_has_its_area(method):
    model = case("jump-cells")
    assert area(model.level_set("density", 0.5, method, cap="above")) == pytest.approx(0.25, 1e-5)
    assert model.level_set("density", 0.5, method).cell_data["Jump"].all()


@pytest.mark.parametrize("mesh_type", ["conforming", "elements"])
def test_each_side_of_a_jump_has_its_own_values(mesh_type):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        model = hcmap.read(CASES / "jump-patches.xml")
    mesh = model.mesh(mesh_type)
    patches = np.repeat(mesh.cell_data["Patch"], np.diff(mesh.offsets))
    assert mesh.point_data["stress"][mesh.connectivity] == pytest.approx(1 + 2 * patches)
    assert len(model.mesh(mesh_type, split_jumps=False).points) < len(mesh.points)
    assert len(model.mesh(mesh_type, fields=[]).points) < len(mesh.points)
