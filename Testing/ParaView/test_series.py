"""Time series, and saved states."""

import json
import re
import shutil

import models
import numpy as np
import pytest
from paraview import simple, smstate
from pipeline import output, points, set_properties
from shapes import Surface

RADII = [0.2, 0.3, 0.4]


@pytest.fixture
def steps(tmp_path):
    """A ball that grows, on a mesh that changes, in a cube of side 2."""
    models.write(tmp_path / "geometry.xml", geometry=lambda x, y, z: (2 * x, 2 * y, 2 * z))
    return [
        models.write(tmp_path / f"damage_{step}.xml", spans=step + 1, damage=models.ball(radius))
        for step, radius in enumerate(RADII)
    ]


def follow(reader, folder):
    reader.ExtraFiles = [str(folder / "geometry.xml")]
    return simple.SplineLevelSet(Input=reader, Field="damage", Values=0)


def assert_plays(surface, times):
    for step in 2, 0, 1, 2:
        data = output(surface, times[step])
        Surface(data).assert_closed()
        assert np.allclose(np.linalg.norm(points(data) - 1, axis=1), 2 * RADII[step], atol=1e-4)


@pytest.mark.parametrize("labelled", [True, False])
def test_numbered_files_play(steps, tmp_path, labelled):
    if not labelled:
        for path in steps:
            path.write_text(re.sub(' label="[^"]*"', "", path.read_text()))
    reader = simple.OpenDataFile([str(path) for path in steps])
    assert list(reader.TimestepValues) == [0, 1, 2]
    assert_plays(follow(reader, tmp_path), [0, 1, 2])
    reader.MeshType = "Elements"
    assert [output(reader, time).GetNumberOfCells() for time in (0, 1, 2)] == [1, 8, 27]


def test_a_series_file_gives_real_times(steps, tmp_path):
    times = [0.5, 0.75, 4]
    files = [{"name": path.name, "time": time} for path, time in zip(steps, times)]
    series = tmp_path / "damage.xml.series"
    series.write_text(json.dumps({"file-series-version": "1.0", "files": files}))
    reader = simple.OpenDataFile(str(series))
    assert list(reader.TimestepValues) == times
    assert_plays(follow(reader, tmp_path), times)


def test_a_change_at_a_later_step_reads_nothing(steps, tmp_path):
    reader = simple.OpenDataFile([str(path) for path in steps])
    output(follow(reader, tmp_path), 2)
    for path in tmp_path.iterdir():
        path.unlink()
    reader.MeshType = "Elements"
    assert output(reader, 2).GetNumberOfCells() == 27


def test_a_bad_step_is_empty_and_the_next_plays(steps, tmp_path, messages):
    steps[1].write_text(steps[1].read_text()[:300])
    surface = follow(simple.OpenDataFile([str(path) for path in steps]), tmp_path)
    assert [output(surface, time).GetNumberOfCells() > 0 for time in (0, 1, 2)] == [1, 0, 1]
    assert "damage_1.xml" in messages()


@pytest.mark.parametrize("kind", ["pvsm", "moved pvsm", "py"])
def test_a_saved_state_reloads(steps, tmp_path, tmp_path_factory, kind):
    files = [str(path) for path in steps]
    reader = simple.HierarchicalSplineReader(registrationName="Reader", FileName=files)
    set_properties(reader, ExtraFiles=str(tmp_path / "geometry.xml"), MeshType="Bezier")
    surface = simple.SplineLevelSet(
        registrationName="Solid", Input=reader, Values=[0, 0.01], Cap="Above", Tolerance=0.01
    )
    before = points(output(surface, 1))
    state = tmp_path_factory.mktemp("state") / f"state.{kind.split()[-1]}"
    if kind == "py":
        state.write_text(smstate.get_state())
    else:
        simple.SaveState(str(state))
    simple.Delete(surface)
    simple.Delete(reader)

    if kind == "py":
        exec(state.read_text(), {})
    elif kind == "pvsm":
        simple.LoadState(str(state))
    else:
        elsewhere = shutil.move(tmp_path, tmp_path_factory.mktemp("elsewhere"))
        simple.LoadState(str(state), data_directory=str(elsewhere))
    assert simple.FindSource("Reader").MeshType == "Bezier"
    assert np.array_equal(points(output(simple.FindSource("Solid"), 1)), before)
