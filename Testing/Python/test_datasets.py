"""Level sets, meshes and wireframes, against formulas."""

import gc
import pickle
import weakref

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from samples import area, expected, is_closed, length, reference, volume, write_box

import hcmap

SPHERE = expected("sphere-thb")["level_set"]


def test_an_exact_level_set_is_the_sphere(sphere):
    surface = sphere.level_set("f", 0, method="exact", tolerance=1e-4, cap=None)
    assert is_closed(surface.triangles)
    assert surface.lines.shape == (0, 2)
    radii = surface.points - SPHERE["centre"]
    assert_allclose(np.linalg.norm(radii, axis=1), SPHERE["radius"], atol=2e-5)
    assert_allclose(surface.point_data["Normals"], radii / SPHERE["radius"], atol=1e-4)
    assert area(surface) == pytest.approx(SPHERE["area"], rel=2e-3)
    assert len(surface.triangles) > len(sphere.level_set("f", 0, tolerance=1e-2).triangles)


def test_a_linear_level_set_is_closed_and_has_its_arrays(sphere):
    surface = sphere.level_set("f", 0, "Linear")
    assert is_closed(surface.triangles)
    # Interpolating a convex field moves its level set inwards.
    assert 0.85 < volume(surface) / SPHERE["volume"] < 1
    assert surface.point_data["g"].shape == (len(surface.points),)
    assert surface.cell_data["ElementId"].shape == (len(surface.triangles),)
    assert surface.field_data["FieldEvaluations"][0] > 0
    assert "Normals" not in surface.point_data


def test_a_level_set_in_the_plane_has_lines():
    curve = hcmap.read(reference("circle-thb")).level_set("f", 0, tolerance=1e-4)
    assert curve.triangles.shape == (0, 3)
    assert sorted(curve.lines[:, 0]) == sorted(curve.lines[:, 1]) == list(range(len(curve.points)))
    assert length(curve) == pytest.approx(expected("circle-thb")["level_set"]["length"], rel=2e-3)


@pytest.mark.parametrize(("cap", "share"), [("below", 0.25), ("above", 0.75)])
def test_a_cap_closes_the_solid(box, cap, share):
    solid = box.level_set("height", 0.5, cap=cap)
    assert is_closed(solid.triangles)
    assert volume(solid) == pytest.approx(share)


def test_several_values_are_told_apart(box):
    planes = box.level_set("height", np.array([0.5, 9, 1.5])[::2])
    heights = planes.points[planes.triangles[:, 0], 2]
    assert_allclose(heights, 0.25 + 0.5 * planes.cell_data["ValueIndex"])
    assert area(planes) == pytest.approx(2)


def test_a_level_out_of_range_gives_empty_arrays(box):
    nothing = box.level_set("height", 5)
    assert nothing.points.shape == nothing.triangles.shape == (0, 3)


def test_polygons_do_not_pass_for_triangles(box):
    square = box.level_set("height", 1, "linear", triangulate=False)
    assert square.offsets.tolist() == [0, 4]
    with pytest.raises(ValueError, match="not all cells are triangles"):
        _ = square.triangles


def test_a_seed_picks_the_nearest_component(sphere):
    everything = sphere.level_set("g", 0, "linear")
    for seed in everything.points[[0, -1]]:
        part = sphere.level_set("g", 0, "linear", seed=seed)
        assert len(part.points) < len(everything.points)
        assert np.linalg.norm(part.points - seed, axis=1).min() == 0


@pytest.mark.parametrize("component", [None, 0, 2])
def test_a_vector_gives_its_magnitude_or_a_component(component):
    model = hcmap.read(reference("vector-field"))
    level = np.mean(model.field_range("u", component))
    vectors = model.level_set("u", level, component=component).point_data["u"]
    assert len(vectors)
    values = np.linalg.norm(vectors, axis=1) if component is None else vectors[:, component]
    assert_allclose(values, level, atol=1e-4)


def test_pieces_make_up_the_whole(sphere):
    pieces = [sphere.level_set("f", 0, piece=piece, piece_count=3) for piece in range(3)]
    triangles = np.vstack([p.point_data["GlobalPointIds"][p.triangles] for p in pieces])
    assert is_closed(triangles)
    assert len(triangles) == len(sphere.level_set("f", 0).triangles)


def test_ghost_cells_come_on_request(sphere):
    own = sphere.mesh("elements", piece=1, piece_count=2)
    padded = sphere.mesh("elements", piece=1, piece_count=2, ghost_levels=1)
    ghosts = padded.cell_data["vtkGhostType"] != 0
    assert ghosts.any()
    assert sorted(padded.cell_data["ElementId"][~ghosts]) == sorted(own.cell_data["ElementId"])


@pytest.mark.parametrize(
    ("arguments", "cell_type", "count"),
    [
        (("conforming", 2), 12, 8),
        (("elements",), 12, 1),
        (("bezier",), 79, 1),
        (("boundary", 1), 9, 6),
    ],
)
def test_mesh_types(box, arguments, cell_type, count):
    mesh = box.mesh(*arguments)
    assert mesh.cell_types.tolist() == [cell_type] * count
    assert_allclose(mesh.point_data["height"], 2 * mesh.points[:, 2])


def test_fields_can_be_left_out(sphere):
    for fields, names in (None, ["f", "g"]), (["g"], ["g"]), ("f", ["f"]), ((), []):
        assert list(sphere.mesh("elements", fields=fields).point_data) == names


@pytest.mark.parametrize("lines", ["elements", "patches", "control_net"])
def test_a_box_has_twelve_edges(box, lines):
    assert length(box.wireframe(lines)) == pytest.approx(12)


def test_polylines_give_each_of_their_segments():
    wireframe = hcmap.read(reference("annulus-nurbs")).wireframe("patches")
    polylines = np.split(wireframe.connectivity, wireframe.offsets[1:-1])
    assert max(map(len, polylines)) > 2
    assert_array_equal(
        wireframe.lines, [p[k : k + 2] for p in polylines for k in range(len(p) - 1)]
    )


def test_arrays_are_not_copies_and_outlive_all_else(tmp_path):
    model = hcmap.read(write_box(tmp_path / "box.xml"))
    surface = model.level_set("height", 1)
    assert not surface.points.flags.owndata
    assert np.shares_memory(surface.triangles, surface.connectivity)

    heights, memory = surface.points[:, 2], weakref.ref(surface.points.base)
    del model, surface
    gc.collect()
    assert memory() is not None
    assert_allclose(heights, 0.5)
    del heights
    assert memory() is None


def test_a_dataset_can_be_pickled(box):
    surface = box.level_set("height", 1)
    assert_array_equal(pickle.loads(pickle.dumps(surface)).triangles, surface.triangles)
