"""Write gismo.json: gradients and Hessians in space, from pygismo's in the parameters."""

import json
from pathlib import Path
from typing import Any

import numpy as np
import pygismo
from numpy.typing import NDArray

Array = NDArray[np.float64]
folder = Path(__file__).parents[1] / "reference"
random = np.random.default_rng(0)


def derivatives(patch: Any, u: Array) -> tuple[Array, Array]:
    """Indexed by the component, and then by one axis or two."""
    size = len(u)
    first = patch.deriv(u[:, None]).reshape(-1, size)
    # G+Smo lists the pure derivatives, and then the mixed ones.
    pairs = [(i, i) for i in range(size)] + [
        (i, j) for i in range(size) for j in range(i + 1, size)
    ]
    second = np.zeros((len(first), size, size))
    for (i, j), column in zip(pairs, patch.deriv2(u[:, None]).reshape(len(first), -1).T):
        second[:, i, j] = second[:, j, i] = column
    return first, second


def sample(shape: Any, field: Any, u: Array) -> dict[str, list[float]]:
    (jacobian, bends), (first, second) = derivatives(shape, u), derivatives(field, u)
    inverse = np.linalg.inv(jacobian)
    gradient = first[0] @ inverse
    hessian = inverse.T @ (second[0] - np.tensordot(gradient, bends, 1)) @ inverse
    padding = (0, 3 - len(u))
    return {
        "u": u.tolist(),
        "first": np.pad(gradient, padding).tolist(),
        "second": np.pad(hessian, padding).ravel().tolist(),
    }


rows = []
for path in sorted(folder.glob("*.expected.json")):
    expected = json.loads(path.read_text())
    if "g" not in expected["samples"][0] or expected["par_dim"] != expected["geo_dim"]:
        continue
    data = pygismo.io.gsFileData(str(folder / expected["file"]))
    shape, field = pygismo.core.gsMultiPatch(), pygismo.core.gsMultiPatch()
    data.getLabel("geometry", shape)
    data.getLabel("g", field)
    # Between the samples, which may lie on knots.
    points = np.array([each["u"] for each in expected["samples"]])
    shares = random.dirichlet(np.full(len(points), 0.02), 4)
    samples = [sample(shape.patch(0), field.patch(0), u) for u in shares @ points]
    rows.append(f'"{path.name.split(".")[0]}": [\n' + ",\n".join(map(json.dumps, samples)) + "]")
Path(__file__).with_name("gismo.json").write_text("{" + ",\n".join(rows) + "}\n")
