"""Maps, against the oracle and Euler's formula."""

import copy
import gc
import itertools

import numpy as np
import pytest
from cmap_oracle import random_mesh, solve
from samples import reference

import hcmap
from hcmap import Interface, Map


def counts(m):
    return [m.cell_count(k) for k in range(m.dimension + 1)]


def euler(m):
    return sum((-1) ** k * count for k, count in enumerate(counts(m)))


def assert_is(m, sizes, leaves):
    truth = solve(sizes, leaves)
    assert m.darts().tolist() == truth["darts"]
    for i in range(1, m.dimension + 1):
        assert m.phi(i, truth["darts"]).tolist() == truth[f"phi{i}"]
    assert counts(m) == truth["cells"]


@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize("seed", range(8))
def test_a_map_is_the_oracles(seed, dimension):
    sizes, leaves = random_mesh(seed, dimension)
    m = Map(sizes, leaves)
    assert_is(m, sizes, leaves)
    for level, cells in enumerate(leaves):
        assert m.size(level) == tuple(sizes[level])
        assert sorted(map(tuple, m.leaves(level).tolist())) == sorted(cells)


def test_refining_adds_levels_and_coarsening_undoes_it():
    m = Map([[2, 1]], [[(0, 0), (1, 0)]])
    m.refine(0, [(1, 0)])
    m.refine(1, {(2, 1)})
    finest = list(itertools.product((4, 5), (2, 3)))
    assert_is(m, [[2, 1], [4, 2], [8, 4]], [[(0, 0)], [(2, 0), (3, 0), (3, 1)], finest])
    m.coarsen(0, np.array([[1, 0]], np.uint8))
    m.refine(0, [])
    assert_is(m, [[2, 1]], [[(0, 0), (1, 0)]])


def test_phi_keeps_the_shape_of_its_argument():
    m = Map([[1, 1]])
    assert m.phi(1, 3) == 0
    assert m.phi(-1, np.array([[0, 1], [2, 3]]).T).tolist() == [[3, 1], [0, 2]]
    assert m.phi(1, range(-1, 5)).tolist() == [-1, 1, 2, 3, 0, -1]
    assert m.phi(2, []).shape == (0,)
    assert (3 in m, 4 in m) == (True, False)


def test_darts_pass_32_bits():
    m = Map([[8, 8, 8]])
    for level in range(10):
        m.refine(level, [(0, 0, 0)])
    darts = m.darts()
    assert darts[-1] > 2**40
    assert np.array_equal(m.phi(2, m.phi(2, darts)), darts)
    assert m.element(m.element_dart(10, (1, 1, 1))) == (10, 0, (1, 1, 1))


def test_periodic_axes_make_a_torus():
    torus = Map([[3, 4]], periodic=[0, 1])
    torus.refine(0, [(0, 0)])
    assert (euler(torus), len(torus.boundary())) == (0, 0)
    assert len(Map([[3, 4]], periodic=[0]).boundary()) == 6


@pytest.mark.parametrize(
    ("sizes", "interface", "neighbour"),
    [
        ([[2, 3], [2, 3]], Interface((0, 1), (1, 0)), (0, 0)),
        ([[2, 3], [3, 2]], Interface((0, 1), (1, 2)), (0, 0)),
        ([[2, 3], [3, 2]], Interface((0, 1), (1, 3), (1, 0), (False, True)), (2, 1)),
    ],
)
def test_two_patches_are_glued_as_told(sizes, interface, neighbour):
    m = Map([sizes], interfaces=[interface])
    assert counts(m) == counts(Map([[4, 3]]))
    around = m.adjacent(2, m.element_dart(0, (0, 1, 0)), 2)
    assert (0, 1, neighbour) in map(m.element, around)

    m.refine(0, [(1, 0, 0)])
    twin = Map([sizes], [m.leaves(0), m.leaves(1)], interfaces=[interface])
    assert np.array_equal(twin.darts(), m.darts())
    assert m.leaves(1).tolist() == [[1, 0, 0], [1, 1, 0], [1, 0, 1], [1, 1, 1]]


def test_spans_may_have_different_counts_of_children():
    m = Map([[3, 1], [[2, 1, 3], 1]])
    m.refine(0, [(2, 0)])
    assert m.size(1) == (6, 1)
    assert m.leaves(1).tolist() == [[3, 0], [4, 0], [5, 0]]


def test_neighbourhoods_of_a_cube_among_cubes():
    m = Map([[3, 3, 3]])
    middle = m.element_dart(0, (1, 1, 1))
    assert [len(m.adjacent(3, middle, j)) for j in range(4)] == [8, 12, 6, 6]
    assert [len(m.cell_darts(k, middle)) for k in range(4)] == [24, 8, 8, 24]
    assert m.locate(13 * 24) == ((0, 0, (1, 1, 1)), 0, 1, 4)
    m.refine_around(0, middle)
    assert (len(m.leaves(1)), m.level_count) == (64, 2)


def test_grading_refines_the_neighbours():
    m = Map([[2, 1]])
    m.refine(0, [(0, 0)])
    m.refine(1, [(1, 0)])
    m.grade(2)
    assert m.leaves(0).tolist() == [[1, 0]]
    m.grade()
    assert len(m.leaves(0)) == 0
    m.validate()


def test_numberings_are_dense_and_outlast_changes():
    m = Map([[2, 1]])
    vertices, darts = m.numbering(0), m.cells(0)
    m.refine(0, [(0, 0)])
    assert vertices.numbers(darts).tolist() == list(range(len(vertices))) == list(range(6))
    assert vertices.numbers(vertices.darts([[5], [9]])).tolist() == [[5], [-1]]
    left, right = vertices.corners()
    assert left[1::2].tolist() == right[::2].tolist()


def test_leaves_that_overlap_or_leave_a_hole_are_refused():
    for leaves in [[(0, 0)]], [[(0, 0), (1, 0)], [(0, 0)]], []:
        with pytest.raises(hcmap.Error) as caught:
            Map([[2, 1], [4, 2]], leaves)
        assert caught.value.status == "topology"


@pytest.mark.parametrize("duplicate", [Map.copy, copy.copy, copy.deepcopy])
def test_a_copy_is_independent(duplicate):
    m = Map([[2, 2]])
    duplicate(m).refine(0, [(0, 0)])
    assert m.cell_count(2) == 4


def test_changing_a_models_map_leaves_the_model_alone():
    model = hcmap.read(reference("multipatch3d"))
    elements = sum(model.elements_per_level)
    before = model.level_set("f", 0, "linear")

    m = model.map
    assert [len(m.leaves(level)) for level in range(m.level_count)] == model.elements_per_level
    m.refine(0, m.leaves(0)[-2:])
    assert (m.cell_count(3), model.map.cell_count(3)) == (elements + 14, elements)
    assert np.array_equal(model.level_set("f", 0, "linear").points, before.points)

    unchanged = model.map
    del model
    gc.collect()
    assert (euler(m), euler(unchanged)) == (1, 1)
