"""Run covergame in a pseudo-terminal, as a user's shell would."""

import os
import select
import struct
import subprocess
import sys

import pytest

PATIENCE = 120  # seconds without a byte, after which the program is taken to hang


def on_a_terminal(arguments, words, keys):
    """Wait until it has shown these words, type the keys, and return its exit status."""
    termios, fcntl = pytest.importorskip("termios"), pytest.importorskip("fcntl")
    ours, theirs = os.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    line = [sys.executable, "-m", "covergame", *arguments]
    environment = {**os.environ, "TERM": "xterm-256color"}
    process = subprocess.Popen(line, env=environment, preexec_fn=lambda: os.login_tty(theirs))
    os.close(theirs)
    try:
        shown = b""
        while words.encode() not in shown:
            chunk = _read(ours)
            assert chunk, shown.decode(errors="replace")[-2000:]
            shown += chunk
        os.write(ours, keys.encode())
        while _read(ours):
            pass
        return process.wait(PATIENCE)
    finally:
        process.kill()
        os.close(ours)


def _read(terminal):
    try:
        return os.read(terminal, 1 << 16) if select.select([terminal], [], [], PATIENCE)[0] else b""
    except OSError:  # the program has closed its side
        return b""
