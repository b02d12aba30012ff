import subprocess
import sys

import pytest

HOMEWORK = """
[[level]]
name = "pair"
title = "Two halves"
text = "Put them together."
items = ["1/2 x 2"]
goal = "1"
"""


@pytest.fixture
def serve(tmp_path):
    """Start a server on loopback, in an empty folder, and give the address that it prints."""
    (tmp_path / "homework.toml").write_text(HOMEWORK)
    servers = []

    def start(*options):
        line = ["serve", "--port", "0", "--levels", "homework.toml", *options]
        servers.append(
            subprocess.Popen(
                [sys.executable, "-m", "covergame", *line],
                cwd=tmp_path,
                stdout=subprocess.PIPE,
                text=True,
            )
        )
        return servers[-1].stdout.readline().split()[1]

    yield start
    for server in servers:
        server.terminate()
        server.communicate(timeout=60)
    assert [path.name for path in tmp_path.iterdir()] == ["homework.toml"]
