"""Reading and evaluating, against G+Smo's values."""

import os
import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from samples import CASES, NAMES, expected, reference, write_box

import hcmap


@pytest.mark.filterwarnings("ignore::hcmap.SplineWarning")
@pytest.mark.parametrize("name", NAMES)
def test_reference_files_give_their_counts_and_samples(name):
    truth = expected(name)
    model = hcmap.read(reference(name))
    assert model.elements_per_level == truth["elements_per_level"]
    assert (model.dimension, model.patch_count) == (truth["par_dim"], truth["patches"])

    for patch in range(model.patch_count):
        samples = [sample for sample in truth["samples"] if sample["patch"] == patch]
        u = [sample["u"] for sample in samples]
        for key, field in {"x": None, "f": "f", "g": "g", "vec": "u"}.items():
            if samples and key in samples[0]:
                values = np.reshape([sample[key] for sample in samples], (len(u), -1))
                assert model.evaluate(patch, u, field).shape == values.shape
                assert_allclose(model.evaluate(patch, u, field), values, rtol=1e-12, atol=1e-12)


def test_a_model_describes_itself(box):
    assert box.field_names == ["height"]
    assert box.geometry_name == "geometry"
    assert "geometry" in box.geometry_choices
    assert box.bounds == pytest.approx((0, 1) * 3)
    assert box.domain(0).tolist() == [[0, 1]] * 3
    assert (box.component_count(), box.component_count("height")) == (3, 1)
    assert box.field_range("height") == pytest.approx((0, 2))
    assert "1 elements" in repr(box)


def test_evaluation_takes_any_shape_type_and_layout(box):
    u = np.random.default_rng(0).random((4, 6, 3))
    assert_allclose(box.evaluate(0, u), u)
    assert_allclose(box.evaluate(0, u[::2, ::-3], "height"), 2 * u[::2, ::-3, 2:])
    assert_allclose(box.evaluate(0, np.asfortranarray(u[0]).astype(">f8")), u[0])
    assert box.evaluate(np.int8(0), (1, 0, 1)).tolist() == [1, 0, 1]
    assert box.evaluate(0, []).shape == (0, 3)


def test_a_curve_takes_a_flat_list_of_parameters(tmp_path):
    curve = hcmap.read(write_box(tmp_path / "line.xml", 1))
    assert curve.evaluate(0, [0, 0.25, 1], "height").tolist() == [[0], [0.5], [2]]


def test_evaluation_is_whole_across_its_batches(box, monkeypatch):
    monkeypatch.setattr(hcmap._queries, "_POINTS_PER_CALL", 7)
    u = np.random.default_rng(1).random((30, 3))
    assert_allclose(box.evaluate(0, u), u)
    u[16, 0] = 2
    with pytest.raises(hcmap.ArgumentError, match="counting from point 14"):
        box.evaluate(0, u)


ODD_NAMES = (
    ["ü 曲面 %41 &'.XML"]
    if os.name == "nt"
    else ["ü 曲面 %41 &<'\".XML", os.fsdecode(b"caf\xe9.xml")]
)


@pytest.mark.parametrize("name", ["plain.xml", *ODD_NAMES])
def test_paths_are_of_any_type_and_any_characters(tmp_path, name):
    path = write_box(tmp_path / name, label="σ 応力")
    (entry,) = os.scandir(tmp_path)
    for form in path, str(path), bytes(path), entry:
        assert hcmap.can_read(form)
        assert hcmap.read(form).evaluate(0, [[0, 0, 1]], "σ 応力").tolist() == [[2]]


def test_a_missing_file_is_an_error_that_can_be_printed(tmp_path):
    path = bytes(tmp_path) + b"/absent-\xff.xml"
    assert not hcmap.can_read(path)
    with pytest.raises(hcmap.Error, match="absent-") as caught:
        hcmap.read(path)
    assert caught.value.status == "io"
    assert b"absent-" in str(caught.value).encode()


def test_a_bad_file_is_an_error_with_its_line(tmp_path):
    path = write_box(tmp_path / "bad.xml")
    path.write_text(path.read_text().replace("0 0 1 1<", "1 1 0 0<", 1))
    with pytest.raises(hcmap.Error, match=r"bad\.xml:3: ") as caught:
        hcmap.read(path)
    assert caught.value.status == "format"


def test_warnings_point_at_the_callers_line():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        model = hcmap.read(CASES / "seam-D-gap.xml")
    assert model.warnings
    assert [str(warning.message) for warning in caught] == model.warnings
    assert {(w.category, w.filename) for w in caught} == {(hcmap.SplineWarning, __file__)}


def test_several_files_make_one_model(tmp_path):
    first = write_box(tmp_path / "geometry.xml", label="a")
    model = hcmap.read(first, write_box(tmp_path / "more.xml", label="b"))
    assert {"a", "b"} <= set(model.field_names)


def test_another_object_can_be_the_geometry():
    usual = hcmap.read(reference("vector-field"))
    swapped = hcmap.read(reference("vector-field"), geometry="u", find_interfaces=False)
    u = [[0.1, 0.5, 0.7]]
    assert swapped.geometry_name == "u"
    assert_array_equal(swapped.evaluate(0, u), usual.evaluate(0, u, "u"))
