"""Level sets on the true spline, and the solids that caps make of them."""

import models
import numpy as np
import pytest
import trimesh
from paraview import simple
from pipeline import (
    EXPECTED,
    SMALL,
    SURFACES,
    VOLUMES,
    cell_array,
    level_set,
    output,
    point_array,
    points,
    read,
    set_properties,
)
from shapes import Curve, Surface, diagonal, distance_to_shape

RANDOM = [name for name in SMALL if "g" in EXPECTED[name]["samples"][0]]


def write_cube(folder, **fields):
    return read(models.write(folder / "cube.xml", geometry=models.identity, **fields))


def assert_on_the_formula(name, reader, data):
    """Points may leave the surface only to keep clear of a mesh vertex, and then not far."""
    mesh = output(reader)
    error = distance_to_shape(EXPECTED[name]["level_set"], points(data))
    assert error.max() <= 1e-5 * diagonal(mesh)
    assert np.mean(error > 1e-9) < (0.2 if name == "sphere-through-vertices" else 0.02)


@pytest.mark.parametrize("name", VOLUMES)
def test_reference_surfaces(name):
    shape = EXPECTED[name]["level_set"]
    reader = read(name)
    surface = Surface(level_set(reader, shape["value"], Tolerance=1e-4))
    assert (surface.components, surface.euler) == (shape["components"], shape["euler"])
    if shape["closed"]:
        surface.assert_closed()
        assert surface.volume == pytest.approx(shape["volume"], rel=5e-3)
    else:
        surface.assert_oriented()
        assert np.abs(surface.open_edges[..., :2]).min(axis=-1).max() < 1e-12
    if not shape.get("approximate"):
        assert surface.area == pytest.approx(shape["area"], rel=2e-3)
        assert_on_the_formula(name, reader, surface.data)


@pytest.mark.parametrize("name", SURFACES)
def test_reference_curves(name):
    shape = EXPECTED[name]["level_set"]
    reader = read(name)
    curve = Curve(level_set(reader, 0, Tolerance=1e-4))
    curve.assert_closed()
    assert curve.components == 1
    assert_on_the_formula(name, reader, curve.data)
    if "length" in shape:
        assert curve.length == pytest.approx(shape["length"], rel=2e-3)


def test_paper3():
    surface = Surface(level_set(read("paper3", MeshType="Boundary"), 0.15, Tolerance=1e-4))
    surface.assert_closed()
    assert (surface.components, surface.euler) == (1, 2)
    assert surface.volume == pytest.approx(EXPECTED["paper3"]["level_set"]["volume"], rel=2e-3)


@pytest.mark.parametrize("tolerance", [1e-2, 1e-3, 2e-4])
@pytest.mark.parametrize("name", ["jumps3d", "torus", "annulus-nurbs"])
def test_facets_are_within_the_tolerance(name, tolerance):
    reader = read(name)
    a, b, c = Surface(level_set(reader, 0, Tolerance=tolerance)).fans
    probes = np.concatenate([(a + b + c) / 3, (a + b) / 2, (b + c) / 2, (c + a) / 2])
    error = distance_to_shape(EXPECTED[name]["level_set"], probes)
    assert error.max() <= tolerance * diagonal(output(reader))


def test_a_plane_takes_no_extra_triangles(tmp_path):
    assert level_set(write_cube(tmp_path, f=lambda x, y, z: z), 0.4).GetNumberOfCells() == 2


def test_a_bubble_inside_one_element_is_found(tmp_path):
    reader = write_cube(tmp_path, f=models.ball(0.01, (0.31, 0.62, 0.43)))
    surface = Surface(level_set(reader, 0))
    surface.assert_closed()
    assert (surface.components, surface.euler) == (1, 2)
    assert level_set(reader, 0, Method="Linear").GetNumberOfCells() == 0


def test_a_thin_sheet_between_vertices_is_found(tmp_path):
    reader = write_cube(tmp_path, f=lambda x, y, z: (z - 0.41) * (z - 0.42))
    surface = Surface(level_set(reader, 0, Cap="Below"))
    surface.assert_closed()
    assert surface.volume == pytest.approx(0.01, rel=1e-3)


@pytest.mark.parametrize(
    "formula",
    [
        lambda x, y, z: (x - 0.4) * (y - 0.3),
        lambda x, y, z: (x - 0.4) ** 2 + (y - 0.3) ** 2 - (z - 0.6) ** 2,
        lambda x, y, z: (x - 0.4) ** 2,
        lambda x, y, z: 0 * x,
    ],
    ids=["saddle", "cone", "tangency", "plateau"],
)
def test_a_singular_level_gives_a_valid_solid(tmp_path, formula, messages):
    solid = Surface(level_set(write_cube(tmp_path, f=formula), 0, Cap="Above"))
    solid.assert_closed()
    assert 0 < solid.volume <= 1 + 1e-9
    assert "ERR" not in messages()  # It may warn that it stopped at a limit.


def test_normals_and_fields_are_those_of_the_spline(tmp_path):
    reader = write_cube(tmp_path, f=models.ball(0.3), u=lambda x, y, z: (x * y, z, x * x))
    data = level_set(reader, 0)
    x, y, z = points(data).T
    assert points(data).dtype == np.float64
    assert data.GetPointData().GetNormals().GetName() == "Normals"
    assert np.allclose(point_array(data, "Normals"), (points(data) - 0.5) / 0.3, atol=1e-4)
    assert np.allclose(point_array(data, "u"), np.transpose([x * y, z, x * x]), rtol=0, atol=1e-12)


def test_cells_name_the_element_that_they_lie_in():
    reader = read("sphere-thb")
    mesh, data = output(reader), level_set(reader, 0)
    element = cell_array(data, "ElementId")
    for name in "Patch", "Level":
        assert np.array_equal(cell_array(data, name), cell_array(mesh, name)[element])
    bounds = np.array([mesh.GetCell(i).GetBounds() for i in range(mesh.GetNumberOfCells())])
    centres = sum(Surface(data).fans) / 3
    assert np.all(
        (bounds[element, ::2] - 1e-9 <= centres) & (centres <= bounds[element, 1::2] + 1e-9)
    )


def test_several_values(tmp_path):
    radii = np.array([0.4, 0.2, 0.3])
    reader = write_cube(tmp_path, f=models.ball(0))
    data = output(simple.SplineLevelSet(Input=reader, Field="f", Values=list(radii**2)))
    surface = Surface(data)
    surface.assert_closed()
    assert surface.components == 3
    distances = np.linalg.norm(surface.fans[0] - 0.5, axis=1)
    assert np.allclose(distances, radii[cell_array(data, "ValueIndex")], atol=1e-4)


@pytest.mark.parametrize(("component", "axis"), [("X", 0), (1, 1), ("Z", 2), ("Magnitude", None)])
def test_components_and_magnitude(tmp_path, component, axis):
    reader = write_cube(tmp_path, u=lambda x, y, z: (x + y * y, y, z - x * y))
    u = point_array(level_set(reader, 0.55, field="u", Component=component), "u")
    assert len(u) > 0
    assert np.allclose(np.linalg.norm(u, axis=1) if axis is None else u[:, axis], 0.55, atol=1e-4)


def test_the_output_is_the_same_from_run_to_run():
    first, second = (Surface(level_set(read("torus"), 0.1, "g", Cap="Above")) for _ in range(2))
    assert np.array_equal(first.points, second.points)
    assert np.array_equal(first.tail, second.tail)


def test_caps_are_marked(tmp_path):
    data = level_set(write_cube(tmp_path, f=lambda x, y, z: z), 0.25, Cap="Below")
    areas = np.linalg.norm(Surface(data).vector_areas, axis=1)
    assert np.bincount(cell_array(data, "Cap"), areas) == pytest.approx([1, 2])


def test_a_level_beyond_the_range_gives_everything_or_nothing():
    reader = read("annulus-nurbs")
    whole = Surface(level_set(reader, 1e3, Cap="Below", Tolerance=1e-4))
    whole.assert_closed()
    assert whole.volume == pytest.approx(3 * np.pi / 4, rel=1e-3)
    assert level_set(reader, 1e3, Cap="Above").GetNumberOfCells() == 0
    assert level_set(reader, 1e3).GetNumberOfCells() == 0


def assert_survives_stl(solid, surface, path):
    simple.SaveData(str(path), solid, FileType="Binary")
    triangles = trimesh.load_mesh(path, process=False).triangles
    # An STL file has only positions, so whoever reads it must join the points that are equal.
    corners = triangles.reshape(-1, 3) + 0.0  # so that -0 has the bytes of 0
    _, first, faces = np.unique(corners.view("V24"), return_index=True, return_inverse=True)
    vertices = corners[first]
    mesh = trimesh.Trimesh(vertices, faces.reshape(-1, 3), process=False)
    assert len(vertices) == len(surface.points)
    assert mesh.is_watertight
    assert mesh.is_winding_consistent
    assert mesh.area_faces.min() > 0


@pytest.mark.parametrize("name", RANDOM)
def test_both_caps_make_up_the_domain(name, tmp_path):
    reader = read(name)
    is_volume = name in VOLUMES
    domain = {"annulus-nurbs": 3 * np.pi / 4, "torus": 4.8}.get(name, 8 if is_volume else 4)
    reader.UpdatePipeline()
    # The default tolerance gives solids so large that judging them all would take minutes.
    solid = simple.SplineLevelSet(Input=reader, Field="g", Tolerance=1e-2 if is_volume else 1e-3)
    for value in np.linspace(*reader.PointData["g"].GetRange(), 12)[1:-1]:
        total = 0
        for cap in "Above", "Below":
            set_properties(solid, Values=[value], Cap=cap)
            surface = Surface(output(solid))
            if is_volume:
                surface.assert_closed()
                assert_survives_stl(solid, surface, tmp_path / "solid.stl")
            else:
                surface.assert_oriented()
            measure = surface.volume if is_volume else surface.area
            assert measure > 0
            total += measure
        assert total == pytest.approx(domain, rel=5e-3 if name == "annulus-nurbs" else 1e-6)


@pytest.mark.parametrize("method", ["Exact", "Linear"])
def test_a_surface_through_vertices_survives_stl(method, tmp_path):
    solid = simple.SplineLevelSet(
        Input=read("sphere-through-vertices"), Field="f", Values=0, Method=method
    )
    assert_survives_stl(solid, Surface(output(solid)), tmp_path / "sphere.stl")
