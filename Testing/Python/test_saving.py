"""Models to files and pickles, and from open files."""

import copy
import gzip
import io
import pickle

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from samples import CASES, REFERENCE, ROOT, assert_same_splines, reference

import hcmap
from hcmap import Model, Spline

DATA = ROOT / "Data"
FILES = [
    path
    for folder in (REFERENCE, CASES, DATA / "untidy", DATA / "libraries")
    for path in sorted(folder.glob("*.xml"))
    if path.stem not in ("hundred-faults", "surplus-end-tag") and "fields" not in path.name
]
LINE = [0, 0, 1, 1]


def seams(model):
    return sorted((sorted(zip(s.patches, s.sides)), s.kind, s.glued) for s in model.seams)


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_nothing_is_lost_in_a_file_or_a_pickle(path, tmp_path):
    model = Model(path)
    model.save(tmp_path / "saved.xml.gz")
    saved, pickled = Model(tmp_path / "saved.xml.gz"), pickle.loads(pickle.dumps(model))
    for twin in saved, pickled:
        assert_same_splines(model, twin)
        assert twin.bounds == model.bounds
        assert seams(twin) == seams(model)
        assert twin.boundary_names == model.boundary_names
        assert twin.function_names == model.function_names
    assert len(saved.warnings) <= len(model.warnings)
    assert (pickled.geometry_name, pickled.warnings) == (model.geometry_name, model.warnings)


def test_a_bare_basis_keeps_its_mesh(tmp_path):
    model = Model(DATA / "untidy" / "multi-basis.xml")
    model.save(tmp_path / "saved.xml")
    assert "<MultiBasis" in (tmp_path / "saved.xml").read_text()
    assert_array_equal(Model(tmp_path / "saved.xml").map.darts(), model.map.darts())


def test_names_stay_text_and_no_vector_is_taken_for_the_shape(tmp_path):
    name = 'a "<b>" &amp;\tç\n'
    model = Model.from_splines(Spline(1, LINE, [0, 1]), {name: Spline(1, LINE, [[0, 0], [2, 1]])})
    model.save(tmp_path / "saved.xml")
    twin = Model(tmp_path / "saved.xml")
    assert (twin.field_names, twin.warnings, twin.bounds) == ([name], [], model.bounds)


@pytest.mark.parametrize("name", ["vector-field", "annulus-nurbs", "sphere-hb"])
def test_a_derived_field_is_saved_if_it_is_a_spline(name, tmp_path):
    model = Model(reference(name))
    field = model.field_names[0]
    scaled = model.calculate("scaled", f'2 * "{field}" / 3')
    scaled.save(tmp_path / "scaled.xml")
    assert_same_splines(scaled, Model(tmp_path / "scaled.xml"), 1e-11)

    for formula in f'sin(mag("{field}"))', f'mag("{field}") * mag("{field}") * coordsX':
        rough = model.calculate("rough", formula)
        with pytest.raises(hcmap.Error, match='derived field "rough" is no spline'):
            rough.save(tmp_path / "rough.xml")
        assert not list(tmp_path.glob("rough*"))
    rough.save(tmp_path / "rough.xml", fields=model.field_names)
    assert_same_splines(model, Model(tmp_path / "rough.xml"))


def test_a_warp_is_saved_if_it_is_a_spline(tmp_path):
    model = Model(CASES / "warp-2d.xml")
    bent = model.warp(model.field_names[0], 0.5)
    bent.save(tmp_path / "bent.xml")
    assert_same_splines(bent, Model(tmp_path / "bent.xml"), 1e-12)
    with pytest.raises(hcmap.Error, match=r"the warp of .* is no spline"):
        model.warp("sin(coordsX) * jHat").save(tmp_path / "bent.xml")
    assert_same_splines(bent, Model(tmp_path / "bent.xml"), 1e-12)


def test_thirds_are_refused_by_name_and_still_pickle(tmp_path):
    levels = [[LINE], [[0, 0, 0.3, 0.6, 1, 1]]]
    thirds = Spline(1, None, [0, 5, 1, 3], leaves=[[], [[0], [1], [2]]], level_knots=levels)
    model = Model.from_splines(Spline(1, LINE, [0, 1]), {"f": thirds})
    with pytest.raises(hcmap.Error, match=r'patch 0 of "f".*three'):
        model.save(tmp_path / "thirds.xml")
    model.save(tmp_path / "thirds.xml", fields=[])
    assert Model(tmp_path / "thirds.xml").field_names == []
    assert_same_splines(model, pickle.loads(pickle.dumps(model)))


def test_a_save_that_fails_leaves_all_as_it_was(sphere, tmp_path):
    def interrupt(fraction):
        if fraction > 0.5:
            raise KeyboardInterrupt

    old = tmp_path / "old.xml"
    old.write_text("old")
    with pytest.raises(KeyboardInterrupt):
        sphere.save(old, progress=interrupt)
    for path in tmp_path / "missing" / "new.xml", tmp_path:
        with pytest.raises(hcmap.Error, match="cannot be written") as caught:
            sphere.save(path)
        assert caught.value.status == "io"
    assert [(path, path.read_text()) for path in tmp_path.iterdir()] == [(old, "old")]


def test_derived_models_pickle_and_copy():
    model = Model(CASES / "warp-2d.xml").calculate("g", "sin(coordsX)").warp("g * jHat", 0.1)
    assert_same_splines(model, pickle.loads(pickle.dumps(model)))
    assert_same_splines(model, copy.deepcopy(model))


@pytest.mark.parametrize("name", ["multipatch3d", "manual-levels2d", "torus"])
def test_maps_pickle(name):
    mesh = Model(reference(name)).map
    twin = pickle.loads(pickle.dumps(mesh))
    darts = mesh.darts()
    assert_array_equal(twin.darts(), darts)
    assert_array_equal(twin.phi(mesh.dimension, darts), mesh.phi(mesh.dimension, darts))


def test_read_takes_open_files_and_lists(sphere):
    path = reference("sphere-thb")
    content = path.read_bytes()
    with path.open() as text:
        for file in text, io.BytesIO(content), io.BytesIO(gzip.compress(content)), [path]:
            assert_same_splines(sphere, hcmap.read(file))
    with pytest.raises(hcmap.Error, match=r"^stream:\d+: "):
        hcmap.read(io.BytesIO(content[:2000]))
    with pytest.raises(hcmap.Error, match="damaged"):
        hcmap.read(io.BytesIO(gzip.compress(content)[:200]))
    with pytest.raises(hcmap.Error, match=r"^stream"):
        hcmap.read(io.BytesIO())


def test_an_open_file_has_its_includes_and_its_encoding():
    for name, encoding in ("includes.xml", "utf-8"), ("latin-1.xml", "latin-1"):
        with open(DATA / "untidy" / name, encoding=encoding) as file:
            assert_same_splines(Model(file.name), Model(file))


def test_stl_needs_triangles(sphere, tmp_path):
    with pytest.raises(ValueError, match="only triangles"):
        sphere.wireframe().save(tmp_path / "lines.stl")
    surface = sphere.level_set("f", 0.09)
    surface.save(tmp_path / "ball.STL")
    facets = np.fromfile(tmp_path / "ball.STL", "(4,3)<f4,<u2", offset=84)["f0"]
    assert_array_equal(facets[:, 1:], surface.points[surface.triangles].astype(np.float32))


@pytest.mark.parametrize("names", [["0"], ["geometry"], ["geometry_2", "0", "geometry"]])
def test_no_name_of_a_field_makes_it_the_shape_of_a_pickle(names):
    vector = Spline(1, LINE, [[0, 0], [5, 7]])
    model = Model.from_splines(Spline(1, LINE, [0, 1]), dict.fromkeys(names, vector))
    assert_same_splines(model, pickle.loads(pickle.dumps(model)))


def test_a_models_lists_are_the_callers_own():
    model = Model(CASES / "seam-D-gap.xml")
    for each in model, pickle.loads(pickle.dumps(model)):
        each.warnings.clear()
        each.geometry_choices.clear()
        assert each.warnings
        assert each.geometry_choices
