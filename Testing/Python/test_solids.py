"""Solids as the next tool needs them. TetGen is the judge."""

import math
import re
import runpy
import shutil
import subprocess
import sys

import numpy as np
import pytest
from samples import CASES, ROOT, area, is_closed, reference, volume

import hcmap

pytestmark = pytest.mark.filterwarnings("error")

CANTILEVER = ROOT / "Examples" / "ParaView" / "cantilever.xml.gz"


@pytest.fixture
def tetgen(tmp_path):
    if not shutil.which("tetgen"):
        pytest.skip("needs tetgen")

    def run(points, triangles, switches):
        with open(tmp_path / "solid.off", "w") as file:
            file.write(f"OFF\n{len(points)} {len(triangles)} 0\n")
            np.savetxt(file, points)
            np.savetxt(file, triangles, "3 %d %d %d")
        command = ["tetgen", switches, tmp_path / "solid.off"]
        return subprocess.run(
            command, capture_output=True, text=True, check=True, timeout=120
        ).stdout

    return run


@pytest.fixture
def crosses_itself(tetgen):
    return lambda *surface: "No faces are intersecting" not in tetgen(*surface, "-dT1e-14")


def count_tetrahedra(tetgen, solid):
    report = tetgen(solid.points, solid.triangles, "-pq2NEF")
    return int(re.search(r"Mesh tetrahedra: (\d+)", report)[1])


def edges_of(surface):
    corners = surface.points[surface.triangles]
    return np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2)


def least_angles(surface):
    a, b, c = np.sort(edges_of(surface)).T
    return np.degrees(np.arccos(np.clip((b * b + c * c - a * a) / (2 * b * c), -1, 1)))


def diagonal_of(model):
    return np.linalg.norm(np.ptp(np.reshape(model.bounds, (3, 2)), axis=1))


def euler_number(solid):
    return len(solid.points) - len(solid.triangles) // 2


def test_the_judge_sees_two_solids_that_overlap(sphere, crosses_itself):
    ball = sphere.level_set("f", 0, tolerance=1e-2, remesh=True)
    points = np.r_[ball.points, ball.points + 0.1]
    assert crosses_itself(points, np.r_[ball.triangles, ball.triangles + len(ball.points)])


@pytest.mark.parametrize("remesh", [False, True])
@pytest.mark.parametrize("tolerance", [1e-1, 1e-3])
def test_a_thin_curved_wall_does_not_cross_itself(tolerance, remesh, crosses_itself):
    wall = hcmap.read(CASES / "thin-wall.xml")
    solid = wall.level_set("f", 0.5, cap="above", tolerance=tolerance, remesh=remesh)
    assert is_closed(solid.triangles)
    assert not crosses_itself(solid.points, solid.triangles)


@pytest.mark.parametrize("seed", range(3))
def test_nor_do_random_fields_on_a_curved_shape(seed, crosses_itself):
    waves = np.random.default_rng(seed).normal(0, 3, (3, 4))
    formula = "+".join(
        "sin({} * coordsX + {} * coordsY + {} * coordsZ + {})".format(*w) for w in waves
    )
    model = hcmap.read(CASES / "thick-cylinder.xml").calculate("waves", formula)
    solid = model.level_set("waves", 0, cap="above", tolerance=2e-2)
    assert is_closed(solid.triangles)
    assert not crosses_itself(solid.points, solid.triangles)


def test_nor_does_a_linear_one_between_levels_far_apart(crosses_itself):
    solid = hcmap.read(reference("jumps3d")).level_set("g", 0, "linear", cap="above")
    assert not crosses_itself(solid.points, solid.triangles)


def test_a_level_through_vertices_gives_no_needles(tetgen):
    solid = hcmap.read(CASES / "through-vertices.xml").level_set("f", 0.5, cap="above")
    assert is_closed(solid.triangles)
    assert least_angles(solid).min() > 10
    assert count_tetrahedra(tetgen, solid) < 5000


def test_a_plateau_has_walls_and_no_sheets():
    solid = hcmap.read(CASES / "plateau.xml").level_set("f", 1, cap="above")
    assert is_closed(solid.triangles)
    assert len(solid.triangles) < 1000
    text = (CASES / "plateau.xml").read_text()
    coefs = np.array(re.search(r'geoDim="1">([^<]*)', text)[1].split(), float).reshape(10, 10, 18)
    is_flat = np.lib.stride_tricks.sliding_window_view(coefs, (3, 3, 3)).min(axis=(3, 4, 5)) == 1
    walls = sum(np.diff(np.pad(is_flat, 1), axis=axis).sum() for axis in range(3))
    assert (volume(solid), area(solid)) == pytest.approx((is_flat.sum() / 8**3, walls / 8**2), 1e-3)


@pytest.mark.parametrize("name", ["sphere-thb", "torus", "annulus-nurbs", "multipatch3d"])
def test_remeshing_gives_fewer_and_better_triangles_on_the_true_surface(name, crosses_itself):
    model = hcmap.read(reference(name)).calculate("distance", "f / mag(grad(f))")
    plain, solid = (model.level_set("f", 0, cap="below", remesh=on) for on in (False, True))
    assert is_closed(solid.triangles)
    assert euler_number(solid) == euler_number(plain)
    assert len(solid.triangles) <= 0.6 * len(plain.triangles)
    assert np.mean(least_angles(solid) < 10) <= 3e-3
    assert not crosses_itself(solid.points, solid.triangles)

    corners = solid.points[solid.triangles[solid.cell_data["Cap"] == 0]]
    inside = np.einsum("sk,tkx->stx", np.random.default_rng(0).dirichlet([1] * 3, 20), corners)
    for points, most in (corners, 1e-5), (inside, 1e-3):
        distances = model.probe(points.reshape(-1, 3), "distance", 1e-3)
        assert abs(distances).max() < most * diagonal_of(model)


def test_remeshing_keeps_sharp_edges_and_bounds_the_length(box):
    solid = box.level_set("height", 0.6, cap="above", remesh=True, edge_length=0.1)
    assert is_closed(solid.triangles)
    assert (volume(solid), area(solid)) == pytest.approx((0.7, 4.8), rel=1e-9)
    assert 0.05 < edges_of(solid).max() / math.sqrt(3) <= 0.1
    assert least_angles(solid).min() > 10
    with pytest.raises(hcmap.Error, match="that edge length would give about"):
        box.level_set("height", 0.6, remesh=True, edge_length=1e-6)


def test_slices_and_filled_regions_are_remeshed():
    cylinder = hcmap.read(CASES / "thick-cylinder.xml")
    ring = cylinder.slice((0, 0, 0.2), (0, 0, 1), remesh=True, edge_length=0.03)
    assert area(ring) == pytest.approx(0.75 * math.pi, rel=2e-3)
    assert edges_of(ring).max() <= 0.03 * diagonal_of(cylinder)
    circle = hcmap.read(reference("circle-thb"))
    plain, disc = (circle.level_set("f", 0, cap="below", remesh=on) for on in (False, True))
    assert area(disc) == pytest.approx(area(plain), rel=1e-2)
    assert min(least_angles(ring).min(), least_angles(disc).min()) > 10 > least_angles(plain).min()


def test_remeshed_pieces_still_join(sphere):
    pieces = [sphere.level_set("f", 0, remesh=True, piece=i, piece_count=3) for i in range(3)]
    corners = np.concatenate([piece.points[piece.triangles] for piece in pieces])
    _, triangles = np.unique(corners.reshape(-1, 3), axis=0, return_inverse=True)
    assert is_closed(triangles.reshape(-1, 3))
    assert len(corners) < 0.6 * len(sphere.level_set("f", 0).triangles)


def test_the_linear_method_says_that_it_is_not_remeshed(sphere):
    with pytest.warns(hcmap.SplineWarning, match="Exact"):
        sphere.level_set("f", 0, "linear", remesh=True)


@pytest.mark.usefixtures("tetgen")
def test_the_example_fills_the_cantilever_with_tetrahedra(tmp_path, monkeypatch):
    example = ROOT / "Examples" / "density_to_tetrahedra.py"
    monkeypatch.setattr(sys, "argv", [str(example), str(CANTILEVER), str(tmp_path / "part.off")])
    solid = runpy.run_path(str(example))["solid"]
    nodes = np.loadtxt(tmp_path / "part.1.node", skiprows=1)[:, 1:4]
    corners = nodes[np.loadtxt(tmp_path / "part.1.ele", int, skiprows=1)[:, 1:5]]
    volumes = abs(np.linalg.det(corners[:, 1:] - corners[:, :1])) / 6
    assert volumes.sum() == pytest.approx(volume(solid))
