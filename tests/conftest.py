import json
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import settings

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
