"""A bad argument raises an error that names it, and is never cut down to a good one."""

import numpy as np
import pytest

import hcmap
from hcmap import ArgumentError, Error, Interface, Map

U = [[0.5, 0.5, 0.5]]


@pytest.mark.parametrize(
    ("misuse", "error", "message"),
    [
        (lambda _: hcmap.read(), TypeError, "at least one path"),
        (lambda _: hcmap.read(3), TypeError, "not int"),
        (lambda _: hcmap.read("a.xml\0.gz"), ArgumentError, "null character"),
        (lambda _: hcmap.read("a.xml", geometry=1), TypeError, "geometry must be a str"),
        (lambda m: m.evaluate(1, U), ArgumentError, "patch must be from 0 to 0"),
        (lambda m: m.evaluate(2**32, U), ArgumentError, "patch"),
        (lambda m: m.evaluate(0.0, U), TypeError, "patch must be an integer"),
        (lambda m: m.evaluate(0, [[0, 0]]), ArgumentError, r"shape \(n, 3\)"),
        (lambda m: m.evaluate(0, 0.5), ArgumentError, r"shape \(n, 3\)"),
        (lambda m: m.evaluate(0, [[0, 0, 0], [0]]), ArgumentError, "differ in length"),
        (lambda m: m.evaluate(0, None), TypeError, "real numbers"),
        (lambda m: m.evaluate(0, [[1j, 0, 0]]), TypeError, "real numbers"),
        (lambda m: m.evaluate(0, [[0, 0, 1.5]]), ArgumentError, "outside"),
        (lambda m: m.evaluate(0, [[0, 0, np.nan]]), ArgumentError, "outside"),
        (lambda m: m.evaluate(0, U, "width"), ArgumentError, "height"),
        (lambda m: m.evaluate(0, U, "height\0"), ArgumentError, "null character"),
        (lambda m: m.field_range("height", 1), ArgumentError, "component"),
        (lambda m: m.level_set(0, 1), TypeError, "field must be a str"),
        (lambda m: m.level_set("height", "1"), TypeError, "values"),
        (lambda m: m.level_set("height", [[1]]), ArgumentError, "values"),
        (lambda m: m.level_set("height", np.nan), ArgumentError, "finite"),
        (lambda m: m.level_set("height", 1, "cubic"), ArgumentError, "'exact', 'linear'"),
        (lambda m: m.level_set("height", 1, cap=True), ArgumentError, "cap must be one of"),
        (lambda m: m.level_set("height", 1, tolerance=0), ArgumentError, "tolerance"),
        (lambda m: m.level_set("height", 1, tolerance=None), TypeError, "tolerance"),
        (lambda m: m.level_set("height", 1, component=2**32), ArgumentError, "component"),
        (lambda m: m.level_set("height", 1, seed=[0] * 4), ArgumentError, "seed"),
        (lambda m: m.mesh("smooth"), ArgumentError, "type must be one of"),
        (lambda m: m.mesh(subdivisions=-1), ArgumentError, "subdivisions"),
        (lambda m: m.mesh(subdivisions=2**31 - 1), Error, "subdivisions"),
        (lambda m: m.mesh(piece=2, piece_count=2), ArgumentError, "piece must be from 0 to 1"),
        (lambda m: m.mesh(fields=["width"]), ArgumentError, "width"),
        (lambda m: m.mesh(progress=True), TypeError, "progress must be callable"),
        (lambda m: m.wireframe("knots"), ArgumentError, "lines must be one of"),
        (lambda _: Map([]), ArgumentError, "sizes"),
        (lambda _: Map([2, 2]), ArgumentError, "sizes"),
        (lambda _: Map([[[]]]), ArgumentError, "dimension"),
        (lambda _: Map([[1] * 4]), ArgumentError, "dimension"),
        (lambda _: Map([[2, 2], [4]]), ArgumentError, r"sizes\[1\]"),
        (lambda _: Map([[2, 2**64 + 2]]), ArgumentError, "a size"),
        (lambda _: Map([[2, 2], [3, 4]]), Error, "level"),
        (lambda _: Map([[2, 2], [[2], 4]]), ArgumentError, "1 counts of children"),
        (lambda _: Map([[1, 1]], [[(0.0, 0.5)]]), TypeError, "integers"),
        (lambda _: Map([[1, 1]], [[(0,)]]), ArgumentError, "2 indices"),
        (lambda _: Map([[1, 1]], [[(2**32, 0, 0)]]), ArgumentError, "patch"),
        (lambda _: Map([[1, 1]], periodic=[2]), ArgumentError, "periodic"),
        (lambda _: Map([[1, 1]], interfaces=[Interface((0,), (0, 1))]), ArgumentError, "two"),
        (lambda _: Map([[1, 1]], interfaces=[Interface((0, 1), (0, 9))]), Error, "interface"),
        (lambda m: m.map.phi(4, 0), ArgumentError, "i must be"),
        (lambda m: m.map.phi(0, 0), ArgumentError, "phi"),
        (lambda m: m.map.phi(1, [2**63]), ArgumentError, r"below 2\*\*63"),
        (lambda m: m.map.phi(1, [2**64]), TypeError, "64 bits"),
        (lambda m: m.map.cell_count(4), ArgumentError, "k must be from 0 to 3"),
        (lambda m: m.map.refine(0, (0, 0, 0)), ArgumentError, "list of tuples"),
        (lambda m: m.map.refine(0, [(0, 0, 1)]), Error, "cell"),
        (lambda m: m.map.refine(2**32, [(0, 0, 0)]), ArgumentError, "level"),
        (lambda m: m.map.element(24), ArgumentError, "no dart 24"),
        (lambda m: m.map.locate(-1), ArgumentError, "dart -1"),
        (lambda m: m.map.adjacent(0, 24, 1), ArgumentError, "dart"),
        (lambda m: m.map.numbering(1).corners(), ArgumentError, "vertices"),
    ],
)
def test_misuse_is_refused(box, misuse, error, message):
    with pytest.raises(error, match=message):
        misuse(box)
