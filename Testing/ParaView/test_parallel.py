"""What the ranks of pvbatch or pvserver compute must add up to the serial result."""

import os
import subprocess
from itertools import compress
from pathlib import Path

import numpy as np
import parallel_job
import pytest
from paraview import simple
from pipeline import cell_array, output, point_array, points
from programs import PVPYTHON, run
from shapes import Curve
from vtkmodules.util.numpy_support import vtk_to_numpy


def private_network():
    command = ["unshare", "--net", *([] if os.geteuid() == 0 else ["--map-root-user"])]
    refusal = subprocess.run([*command, "true"], capture_output=True, text=True).stderr
    if refusal:
        pytest.skip(f"pvserver would listen beyond this machine: {refusal}")
    return command


@pytest.fixture(scope="module", params=[("pvbatch", 2), ("pvbatch", 3), ("pvserver", 2)], ids=str)
def job(request, plugin, tmp_path_factory):
    program, ranks = request.param
    folder = tmp_path_factory.mktemp(program)
    script = [parallel_job.__file__, plugin, folder]
    if program == "pvbatch":
        run("mpiexec", "--oversubscribe", "-n", ranks, "pvbatch", "--disable-registry", *script)
    else:
        with_server = Path(__file__).with_name("with_server.sh")
        run(*private_network(), with_server, 11111, *PVPYTHON, *script, 11111)
    return folder, ranks


def pieces(job, name):
    folder, ranks = job
    paths = sorted(folder.glob(f"**/{name}_*.vt?"))
    assert len(paths) == ranks
    return [output(simple.OpenDataFile(str(path))) for path in paths]


def cells_of(data):
    """Each cell as a tuple of point ids."""
    if data.IsA("vtkPolyData"):
        cells = data.GetPolys() if data.GetNumberOfPolys() else data.GetLines()
    else:
        cells = data.GetCells()
    ids = vtk_to_numpy(cells.GetConnectivityArray()).tolist()
    offsets = vtk_to_numpy(cells.GetOffsetsArray()).tolist()
    return [tuple(ids[start:end]) for start, end in zip(offsets, offsets[1:])]


def is_own(data):
    """For each cell, whether it is no ghost."""
    if not data.HasAnyGhostCells():
        return np.full(data.GetNumberOfCells(), True)
    return cell_array(data, "vtkGhostType") == 0


def by_position(data):
    positions = [position.tobytes() for position in points(data)]
    return [tuple(positions[i] for i in cell) for cell in compress(cells_of(data), is_own(data))]


def assert_add_up(shares, whole):
    """The same cells, bit for bit, and global ids that join exactly the points of the whole."""
    assert sorted(cell for share in shares for cell in by_position(share)) == sorted(
        by_position(whole)
    )
    assert all(share.GetPointData().GetGlobalIds() for share in shares)
    ids = np.concatenate([point_array(share, "GlobalPointIds") for share in shares])
    positions = np.concatenate([points(share) for share in shares])
    _, first, inverse = np.unique(ids, return_index=True, return_inverse=True)
    assert np.array_equal(positions, positions[first][inverse])
    assert len(first) == whole.GetNumberOfPoints()


@pytest.mark.parametrize("mesh_type", parallel_job.MESHES)
def test_meshes(job, mesh_type):
    shares = pieces(job, mesh_type)
    assert_add_up(shares, output(parallel_job.mesh(mesh_type)))
    cell_ids = np.concatenate([cell_array(s, "GlobalCellIds")[is_own(s)] for s in shares])
    assert len(np.unique(cell_ids)) == len(cell_ids)


def test_shares_are_balanced(job):
    sizes = [is_own(share).sum() for share in pieces(job, "Elements")]
    assert max(sizes) - min(sizes) <= 1


def test_ghost_cells_surround_each_share(job):
    whole = output(parallel_job.mesh("Elements"))
    corners = np.array(cells_of(whole))
    for share in pieces(job, "Elements"):
        elements = cell_array(share, "ElementId")
        own = elements[is_own(share)]
        touching = np.flatnonzero(np.isin(corners, corners[own]).any(axis=1))
        assert set(touching) <= set(elements)
        assert len(elements) < len(corners)


@pytest.mark.parametrize("case", parallel_job.LEVEL_SETS)
def test_level_sets(job, case):
    shares = [share for share in pieces(job, case) if share.GetNumberOfCells()]
    assert len(shares) > 1
    assert_add_up(shares, output(parallel_job.level_set(case)))


def test_balance_evens_out_a_level_set(job):
    sizes = [share.GetNumberOfCells() for share in pieces(job, "balanced")]
    assert max(sizes) < 1.1 * np.mean(sizes)


def test_wireframe(job):
    length = sum(Curve(share).length for share in pieces(job, "wireframe"))
    assert length == pytest.approx(Curve(output(parallel_job.wireframe())).length)


def test_measures(job):
    for name, source in parallel_job.measures().items():
        whole = output(source)
        shared = output(simple.OpenDataFile(str(job[0] / f"{name}.pvtp")))
        assert shared.GetNumberOfCells() == whole.GetNumberOfCells()
        array = "Value" if name == "extrema" else "g"
        ranges = [data.GetPointData().GetArray(array).GetRange() for data in (shared, whole)]
        assert ranges[0] == pytest.approx(ranges[1], abs=1e-5)


def test_the_client_can_fetch_the_surface(job):
    fetched = int((job[0] / "fetched.txt").read_text())
    assert fetched == output(parallel_job.level_set("exact")).GetNumberOfCells()
