"""Loads the plugin under test, and gives each test an empty pipeline and a clean log."""

from pathlib import Path

import pytest
from paraview import simple


def pytest_addoption(parser):
    parser.addoption("--plugin", type=Path, required=True, help="the C++ or the Python plugin")
    parser.addoption("--extra-data", default="", help="a folder with public/ sample files")


def pytest_configure(config):
    simple.LoadPlugin(str(config.getoption("plugin")), ns=vars(simple))


@pytest.fixture(scope="session")
def plugin(pytestconfig):
    return pytestconfig.getoption("plugin")


@pytest.fixture(scope="session")
def public(pytestconfig):
    folder = pytestconfig.getoption("extra_data")
    if not folder:
        pytest.skip("HCMAP_EXTRA_DATA is not set")
    return Path(folder, "public")


@pytest.fixture(autouse=True)
def messages(capfd):
    """Returns what ParaView has shown the user since it was last called.

    A test fails if it leaves an error or a warning unread.
    """

    def read():
        return "".join(
            line
            for line in capfd.readouterr().err.splitlines(keepends=True)
            # Some samples have such boxes on purpose.
            if "boxes that lie outside the domain" not in line
        )

    yield read
    unread = read()
    for _, source in sorted(simple.GetSources().items(), key=lambda item: -int(item[0][1])):
        simple.Delete(source)
    assert not unread
