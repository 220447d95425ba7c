"""Time steps, and the files that go with each."""

import json

import numpy as np
import pytest
from samples import CASES, geometry, write

import hcmap

SQUARE = np.array([[0, 0], [1, 0], [0, 1], [1, 1]])


def constants(folder, name, steps):
    """Files of a field that equals their own number."""
    return [write(folder / f"{name}_{step}.xml", geometry([step] * 4)) for step in steps]


def timed(path, files, times):
    return write(path, *(f'<xmlfile time="{t}">{f.name}</xmlfile>' for f, t in zip(files, times)))


def values(steps, field):
    return [model.evaluate(0, [0, 0], field).item() for model in steps]


@pytest.fixture
def plate(tmp_path):
    return write(tmp_path / "plate.xml", geometry(2 * SQUARE))


def test_timed_includes_are_steps():
    steps = hcmap.read_series(CASES / "timed" / "times.xml")
    assert (len(steps), steps.times) == (3, [0, 0.25, 0.5])
    assert [(model.field_names, model.warnings) for model in steps] == [(["T"], [])] * 3
    assert [model.evaluate(0, [1, 1], "T") for model in steps[::-1]] == [4, 2, 0]
    with pytest.raises(IndexError):
        steps[3]


def test_a_displacement_is_no_shape():
    files = sorted((CASES / "series").glob("displacement_*.xml"))
    for model in hcmap.read_series(files, CASES / "series" / "beam.xml"):
        assert (model.bounds, model.field_names) == ((0, 20, 0, 1, 0, 1), ["displacement"])
        assert model.warnings == []


def test_the_file_that_stays_the_same_is_the_shape(tmp_path, plate):
    files = [write(tmp_path / f"out_{step}.xml", geometry(SQUARE / step)) for step in (1, 2)]
    for model in hcmap.read_series(files, plate):
        assert (model.geometry_name, model.field_names, model.warnings) == ("plate", ["out"], [])


def test_one_file_is_one_step(plate):
    steps = hcmap.read_series(plate, *constants(plate.parent, "mode", [1, 2]))
    assert (steps.times, steps[0].field_names) == ([0], ["mode_1", "mode_2"])


def test_series_pair_up_by_their_numbers(tmp_path):
    numbers = range(8, 12)
    shapes = [write(tmp_path / f"mesh{step}.xml", geometry(step * SQUARE)) for step in numbers]
    heat = constants(tmp_path, "heat", range(13))
    steps = hcmap.read_series(constants(tmp_path, "damage", numbers), *sorted(heat + shapes))
    assert values(steps, "heat") == values(steps, "damage") == list(numbers)
    assert [(model.bounds[1], model.warnings) for model in steps] == [
        (step, []) for step in numbers
    ]


def test_series_in_folders_pair_up_in_order(tmp_path, plate):
    for step in 0, 1:
        (tmp_path / f"t{step}").mkdir()
        for name in "damage", "heat":
            write(tmp_path / f"t{step}" / f"{name}.xml", geometry([step] * 4))
    damage, heat = (sorted(tmp_path.glob(f"*/{name}.xml")) for name in ("damage", "heat"))
    assert values(hcmap.read_series(damage, plate, *heat), "heat") == [0, 1]


@pytest.mark.parametrize(
    ("numbers", "expected", "rule"),
    [([0, 2], [0, 0, 2], "the last one before"), ([1, 2, 3], [1, 2, 3], "paired in order")],
)
def test_a_pairing_that_is_a_guess_says_so(tmp_path, plate, numbers, expected, rule):
    heat = constants(tmp_path, "heat", numbers)
    steps = hcmap.read_series(constants(tmp_path, "damage", range(3)), plate, *heat)
    with pytest.warns(hcmap.SplineWarning, match=rule):
        assert values(steps, "heat") == expected


def test_timed_files_pair_up_by_time_and_may_come_second(tmp_path, plate):
    damage = timed(tmp_path / "a.xml", constants(tmp_path, "damage", [2, 0, 1]), [2.5, -1, 0.5])
    heat = timed(tmp_path / "b.xml", constants(tmp_path, "heat", range(4)), [-1, 0, 0.5, 2.5])
    steps = hcmap.read_series(plate, damage, heat)
    assert steps.times == [-1, 0.5, 2.5]
    assert (values(steps, "damage"), values(steps, "heat")) == ([0, 1, 2], [0, 2, 3])


def test_includes_of_one_time_go_together(tmp_path, plate):
    files = constants(tmp_path, "damage", [0, 1]) + constants(tmp_path, "heat", [5, 6])
    steps = hcmap.read_series(timed(tmp_path / "a.xml", files, [0, 1, 0, 1]), plate)
    assert (values(steps, "damage"), values(steps, "heat")) == ([0, 1], [5, 6])


def test_a_series_file_gives_the_times(tmp_path, plate):
    files = [
        {"name": f.name, "time": t} for f, t in zip(constants(tmp_path, "f", [0, 1]), [3, 1.5])
    ]
    (tmp_path / "f.xml.series").write_text(json.dumps({"files": files}))
    steps = hcmap.read_series(tmp_path / "f.xml.series", plate)
    assert (steps.times, values(steps, "f")) == ([1.5, 3], [1, 0])


@pytest.mark.parametrize("included", [False, True])
def test_what_stays_the_same_is_read_once_and_the_rest_on_demand(tmp_path, plate, included):
    include = f"<xmlfile>{plate.name}</xmlfile>" if included else ""
    files = [tmp_path / f"f_{step}.xml" for step in range(3)]
    steps = hcmap.read_series(files, *([] if included else [plate]))
    for step, path in enumerate(files):
        with pytest.raises(hcmap.Error, match=path.name):
            steps[step]
        write(path, include, geometry([step] * 4))
        assert (steps[step].bounds[1], values([steps[step]], "f")) == (2, [step])
        plate.unlink(missing_ok=True)


def test_a_bad_time_is_named(tmp_path, plate):
    with pytest.raises(hcmap.Error, match=r'a\.xml:2: time="soon"'):
        hcmap.read_series(timed(tmp_path / "a.xml", [plate], ["soon"]))
