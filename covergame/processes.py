"""Start a child process, and end it together with every process that it has started."""

import os
import signal
import subprocess
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from subprocess import DEVNULL, PIPE

# Its input closes when we die, even by a signal that we cannot catch, and then it does our job.
_WATCHDOG = 'read -r line; kill -s KILL -- "-$0"'
_LAST_BREATH = 3  # seconds from the end of its output to its exit


class Child:
    """A process with pipes to its input and output. Ctrl-C reaches us alone: call `end`."""

    def __init__(
        self,
        command: Sequence[str],
        *,
        folder: Path | None = None,
        env: Mapping[str, str] | None = None,
        stderr: int | None = None,
    ) -> None:
        """`env` and `stderr` are as for `subprocess.Popen`."""
        flags = 0
        if sys.platform == "win32":
            flags = subprocess.CREATE_NEW_PROCESS_GROUP
        self.process = subprocess.Popen(
            command,
            stdin=PIPE,
            stdout=PIPE,
            stderr=stderr,
            cwd=folder,
            env=env,
            start_new_session=True,
            creationflags=flags,
        )
        assert self.process.stdin and self.process.stdout
        self.stdin, self.stdout = self.process.stdin, self.process.stdout
        self.ended = False
        self._watchdog = None
        if sys.platform != "win32":
            watch = ["/bin/sh", "-c", _WATCHDOG, str(self.process.pid)]
            self._watchdog = subprocess.Popen(
                watch, stdin=PIPE, stdout=DEVNULL, stderr=DEVNULL, start_new_session=True
            )

    @property
    def running(self) -> bool:
        return self.process.poll() is None

    def end(self, grace: float = 0) -> None:
        """Kill it and its descendants. With `grace`, it first gets so many seconds to exit.

        Its input is closed. Its output is left for whoever reads it to close.
        """
        if self.ended:
            return
        try:
            if grace:
                self.process.wait(grace)
        except subprocess.TimeoutExpired:
            pass
        finally:
            self._kill()
            self.process.wait()
            self.ended = True
            if self._watchdog:
                self._watchdog.kill()
                self._watchdog.communicate()
            with suppress(OSError):
                self.stdin.close()

    def fate(self) -> str:
        """How it ended, as in "exited with status 3". For a child that has stopped answering."""
        with suppress(subprocess.TimeoutExpired):
            self.process.wait(_LAST_BREATH)
        code = self.process.poll()
        self.end()
        if code is None:
            return "closed its output"
        if code >= 0:
            return f"exited with status {code}"
        return f"was killed by {next((s.name for s in signal.Signals if s == -code), 'a signal')}"

    def _kill(self) -> None:
        """Process groups catch the orphans, and the family tree those that left their group."""
        groups = [self.process.pid]
        if self.running:
            import psutil

            family = []
            with suppress(psutil.Error):
                family = psutil.Process(self.process.pid).children(recursive=True)
            self.process.kill()
            for member in family:
                with suppress(psutil.Error):
                    member.kill()
            groups += [member.pid for member in family]  # a group has the number of its leader
        if sys.platform != "win32":
            for group in groups:
                with suppress(OSError):
                    os.killpg(group, signal.SIGKILL)
