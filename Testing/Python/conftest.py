import os

import pytest
from samples import reference, write_box

import hcmap


@pytest.fixture(scope="session")
def sphere():
    return hcmap.read(reference("sphere-thb"))


@pytest.fixture
def box(tmp_path):
    return hcmap.read(write_box(tmp_path / "box.xml"))


def pytest_configure(config):
    config.addinivalue_line("markers", "unix: needs a C compiler, a terminal, a signal or a fork")


def pytest_runtest_setup(item):
    if os.name == "nt" and item.get_closest_marker("unix"):
        pytest.skip("needs Unix")
