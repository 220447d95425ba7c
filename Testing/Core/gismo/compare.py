"""Compare what hcmap reads with the answers of the programs that wrote the files.

Usage: compare.py FOLDER [EMULATOR...] DESCRIBE, where FOLDER or FOLDER/expected holds the answers.
"""

import json
import subprocess
import sys
from pathlib import Path

SKIPPED = 77
TRIMMED = "gismo-domain2d-lake_pd.xml"


def describe(tool, files, samples):
    points = "".join(" ".join(map(repr, [s["patch"], *s["u"]])) + "\n" for s in samples)
    run = subprocess.run([*tool, *files], input=points, capture_output=True, encoding="utf-8")
    assert run.returncode == 0, run.stderr
    assert not run.stderr, run.stderr
    found = json.loads(run.stdout)
    assert found["recognised"]
    assert len(found["samples"]) == len(samples) > 0
    return found


def check_equal(what, found, expected):
    assert found == expected, f"{what}: {found}, not {expected}"


def check_close(what, found, expected):
    expected = expected if isinstance(expected, list) else [expected]
    check_equal(f"components of {what}", len(found), len(expected))
    for a, b in zip(found, expected, strict=True):
        assert abs(a - b) <= 1e-12 * max(1, abs(b)), f"{what}: {found}, not {expected}"


def per_level(counts):
    totals = [sum(level) for level in zip(*counts, strict=True)]
    while totals[-1] == 0:
        totals.pop()
    return totals


def check_counts(found, expected, prefix=""):
    for key in ("elements", "functions"):
        check_equal(prefix + key, [sum(patch) for patch in found[key]], expected[prefix + key])
        if levels := expected.get(f"{prefix}{key}_per_level"):
            trimmed = per_level([levels])
            check_equal(f"{key} per level", per_level(found[key]), trimmed)


def check_gismo_answers(tool, folder, expected):
    files = [folder / expected[key] for key in ("geometry_file", "file") if key in expected]
    if expected["file"] == TRIMMED:
        run = subprocess.run([*tool, *files], capture_output=True, encoding="utf-8")
        assert "only a trimmed domain" in run.stderr
        return
    found = describe(tool, files, expected["samples"])
    check_equal("patches", found["patches"], expected["patches"])
    check_equal("dimension", found["dimension"], expected["par_dim"])
    check_equal("mesh", found["elements_per_level"], expected["elements_per_level"])

    main, *others = found["objects"]
    scalar = "damage" if "geometry_file" in expected else "f"
    if "geometry_elements" in expected:
        check_counts(main, expected, "geometry_")
        main = next(other for other in others if other["label"] == scalar)
    check_counts(main, expected)

    names = {"x": "position", "f": scalar, "g": "g", "vec": "u", "probe": "probe"}
    for values, sample in zip(found["samples"], expected["samples"], strict=True):
        for key, name in names.items():
            if sample.get(key) is not None:
                check_close(f"{key} at {sample['u']}", values[name], sample[key])


def check_library_values(tool, folder, expected):
    files = [folder / name for name in expected["files"]]
    for order in (files, files[::-1]):
        found = describe(tool, order, expected["samples"])
        for values, sample in zip(found["samples"], expected["samples"], strict=True):
            check_equal("fields", set(values) - {"probe"}, set(sample["values"]))
            for name, value in sample["values"].items():
                check_close(f"{name} at {sample['u']}", values[name], value)


def main(tool, folder):
    if not folder.is_dir():
        return SKIPPED
    answers = sorted(folder.rglob("*.json"))
    assert answers, f"no answers in {folder}"
    failures = 0
    for path in answers:
        check = check_library_values if ".values" in path.suffixes else check_gismo_answers
        try:
            check(tool, folder, json.loads(path.read_text()))
        except AssertionError as failure:
            print(f"{path.name}: {failure}")
            failures += 1
    print(f"{len(answers) - failures} of {len(answers)} files agree")
    return failures > 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[2:], Path(sys.argv[1])))
