import json
from contextlib import suppress
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from pkgutil import walk_packages

import pytest
from hypothesis import settings

import covergame
import game
from covergame.cli import execute

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("quick")


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)


@pytest.fixture
def cli(capsys):
    """Run a command line in this process."""

    def run(*arguments):
        status = execute([str(argument) for argument in arguments])
        return Outcome(status, *capsys.readouterr())

    return run


@pytest.fixture(autouse=True, scope="session")
def every_module_loaded():
    """A module that first loads during a test would keep that test's patches for all later ones."""
    for package in (game, covergame):
        for module in walk_packages(package.__path__, f"{package.__name__}."):
            if not module.name.endswith("__main__"):
                with suppress(ImportError, covergame.InputError):  # it needs a missing extra
                    import_module(module.name)


@pytest.fixture(autouse=True)
def private_folders(tmp_path, tmp_path_factory, monkeypatch):
    """Each test runs in an empty folder, and saves nothing in the developer's own."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COVERGAME_HOME", str(tmp_path_factory.mktemp("home")))


@pytest.fixture
def public_data(request):
    """The folder of public instance files; tests that need it skip without it."""
    folder = request.config.getoption("--public-data")
    if not folder:
        pytest.skip("needs --public-data=FOLDER")
    return Path(request.config.invocation_params.dir, folder)


def pytest_addoption(parser):
    parser.addoption("--public-data", help="folder with the public instance files")
