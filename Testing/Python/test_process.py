"""Progress, interruption, threads and forks."""

import ctypes
import functools
import multiprocessing
import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from samples import reference

import hcmap
from hcmap import _c, _call

JOBS = {
    "read": lambda _, progress: hcmap.read(reference("sphere-thb"), progress=progress),
    "mesh": lambda model, progress: model.mesh(subdivisions=1, progress=progress),
    "wireframe": lambda model, progress: model.wireframe(progress=progress),
    "level_set": lambda model, progress: model.level_set("f", 0, progress=progress),
}


@pytest.fixture
def interrupt():
    """Ctrl-C, which a test runner in the background is otherwise told to ignore."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield functools.partial(signal.raise_signal, signal.SIGINT)
    signal.signal(signal.SIGINT, previous)


@pytest.mark.parametrize("job", JOBS)
def test_progress_rises(sphere, job):
    fractions = []
    JOBS[job](sphere, fractions.append)
    assert fractions == sorted(fractions)
    assert 0 <= fractions[0] <= fractions[-1] <= 1


@pytest.mark.parametrize("job", JOBS)
def test_ctrl_c_stops_the_work_and_leaves_the_model_usable(sphere, job, interrupt):
    with pytest.raises(KeyboardInterrupt):
        JOBS[job](sphere, lambda _: interrupt())
    assert len(sphere.level_set("f", 0, "linear").points)


@pytest.mark.unix
def test_a_signal_that_arrives_in_c_cancels_at_the_next_report(interrupt):
    hook, answers = _c.Progress(), []

    def work(error):
        # map() makes these calls without running bytecode, so the signal is pending at the second.
        send = functools.partial(getattr(ctypes.CDLL(None), "raise"), signal.SIGINT)
        report = functools.partial(hook.report, 0.5)
        answers.extend(map(functools.partial.__call__, [report, send, report, report]))
        return _c.STATUSES.index("cancelled")

    with pytest.raises(KeyboardInterrupt):
        _call.call_with_progress(work, hook=hook, progress=None)
    assert answers == [True, 0, False, False]


def test_an_exception_in_progress_reaches_the_caller(sphere):
    with pytest.raises(ZeroDivisionError):
        sphere.mesh(progress=lambda fraction: fraction / 0)


def count_points(value):
    return len(hcmap.read(reference("sphere-thb")).level_set("f", value).points)


def test_threads_share_a_model(sphere):
    values = np.linspace(-0.2, 0.2, 4)
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(lambda value: sphere.level_set("g", value, "linear"), values))
    for value, surface in zip(values, together):
        assert np.array_equal(surface.points, sphere.level_set("g", value, "linear").points)


def test_threads_share_a_map():
    m = hcmap.Map([[16, 16]])

    def refine_row(j):
        for i in range(16):
            m.refine(0, [(i, j)])
            m.validate()

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(refine_row, range(8)))
    assert m.cell_count(2) == 128 + 4 * 128


@pytest.mark.unix
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_works_after_its_parent_used_threads():
    ours = count_points(0.3)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(count_points, [0.3]).get(timeout=120) == ours


def test_only_to_vtk_needs_vtk():
    script = f"""
import sys
sys.modules["vtkmodules"] = None
import hcmap
mesh = hcmap.read({str(reference("circle-thb"))!r}).mesh()
try:
    mesh.to_vtk()
except ImportError as error:
    print(error)
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (run.stdout, run.stderr) == ("this part of hcmap needs VTK: pip install vtk\n", "")


@pytest.mark.unix
def test_another_libhcmap_in_the_process_is_left_alone(tmp_path):
    decoy = tmp_path / "libhcmap.so.0"
    source = "".join(f"void {name}(void) {{ __builtin_trap(); }}\n" for name in _c.PROTOTYPES)
    compile_decoy = [os.environ.get("CC", "cc"), "-shared", "-fPIC", "-o", decoy, "-xc", "-"]
    subprocess.run(compile_decoy, input=source, text=True, check=True)

    # ParaView loads a C++ plugin's symbols globally, as this does.
    script = f"import hcmap; hcmap.read({str(reference('circle-thb'))!r}).level_set('f', 0)"
    environment = os.environ | {"LD_PRELOAD": str(decoy)}
    assert subprocess.run([sys.executable, "-c", script], env=environment).returncode == 0


def test_the_interpreter_exits_cleanly_after_importing_the_vtk_classes():
    pytest.importorskip("vtkmodules")
    # These make glibc overwrite what is freed, so that freeing it again cannot pass by luck.
    strict = {"MALLOC_PERTURB_": "165", "GLIBC_TUNABLES": "glibc.malloc.tcache_count=0"}
    run = subprocess.run([sys.executable, "-c", "import hcmap.vtk"], env=os.environ | strict)
    assert run.returncode == 0
