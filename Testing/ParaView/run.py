"""Runs pytest inside pvpython: pvpython -- run.py --plugin=PATH [PYTEST_ARGUMENT...]"""

import sys

import pytest

SKIPPED = 77  # Tells CTest.


class Tally:
    passed = 0

    def pytest_runtest_logreport(self, report):
        self.passed += report.when == "call" and report.passed


# pvpython routes these through VTK, where the tests would take pytest's report for a message.
sys.stdout, sys.stderr = sys.__stdout__, sys.__stderr__
tally = Tally()
status = pytest.main(["-p", "no:cacheprovider", "-q", "-ra", "--tb=short", *sys.argv[1:]], [tally])
sys.exit(status or (0 if tally.passed else SKIPPED))
