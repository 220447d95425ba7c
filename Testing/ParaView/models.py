"""Writes small G+Smo files, whose splines are polynomials on the unit square or cube."""

import numpy as np


def spline(identifier, formula, dimension, spans):
    """A quadratic Geometry that equals `formula`, which gives a value or a tuple of them."""
    knots = np.concatenate([[0, 0], np.linspace(0, 1, spans + 1), [1, 1]])
    # A quadratic's coefficient is its blossom at two knots, a and b, which is this mix of its
    # values at a, halfway and b.
    nodes = np.linspace(knots[1:-2], knots[2:-1], 3, axis=1).ravel()
    blossom = np.kron(np.eye(spans + 2), [-0.5, 2, -0.5])

    grid = np.meshgrid(*[nodes] * dimension, indexing="ij")[::-1]  # The first axis runs fastest.
    values = formula(*grid)
    coefficients = np.stack(values if isinstance(values, tuple) else [values], axis=-1)
    for axis in range(dimension):
        coefficients = np.moveaxis(np.tensordot(blossom, coefficients, (1, axis)), 0, axis)

    line = f'<Basis type="BSplineBasis"><KnotVector degree="2">{text(knots)}</KnotVector></Basis>'
    return (
        f'<Geometry type="TensorBSpline{dimension}" id="{identifier}">\n'
        f'<Basis type="TensorBSplineBasis{dimension}">{line * dimension}</Basis>\n'
        f'<coefs geoDim="{coefficients.shape[-1]}">{text(coefficients)}</coefs>\n'
        "</Geometry>\n"
    )


def text(numbers):
    return " ".join(map(repr, numbers.ravel().tolist()))


def write(path, dimension=3, spans=1, **formulas):
    """Writes a MultiPatch for each formula, labelled with its keyword."""
    body = "".join(
        spline(number, formula, dimension, spans)
        + f'<MultiPatch parDim="{dimension}" id="{number}" label="{label}">'
        f'<patches type="id_range">{number} {number}</patches></MultiPatch>\n'
        for number, (label, formula) in enumerate(formulas.items())
    )
    path.write_text(f'<?xml version="1.0" encoding="UTF-8"?>\n<xml>\n{body}</xml>\n', "utf-8")
    return path


def identity(*coordinates):
    return coordinates


def ball(radius, centre=(0.5, 0.5, 0.5)):
    """Negative inside."""
    return lambda *x: sum((a - b) ** 2 for a, b in zip(x, centre)) - radius**2
