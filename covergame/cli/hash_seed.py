"""Give users' strategies the hash seed that a tournament's workers have.

Python orders a set of strings differently in every process, unless PYTHONHASHSEED was set before
the process began. A strategy that loops over one would play a new game each time.
"""

import os
import re
import sys

from covergame.catalog.entries import built_in

_PLAYING = ("run", "hunt", "prove", "split", "solve", "export", "play")
_NAME = re.compile(r"(?:^|=\(?)([A-Za-z][\w-]*)(?=$|[:,)])")


def pin_hash_seed(arguments: list[str]) -> None:
    """Start this command line again with the seed set, if it may run code that is not ours."""
    our_process = sys.orig_argv[-len(arguments) :] == arguments
    if os.environ.get("PYTHONHASHSEED") == "0" or not our_process or not _names_code(arguments):
        return
    line, environment = [sys.executable, *sys.orig_argv[1:]], {**os.environ, "PYTHONHASHSEED": "0"}
    if sys.platform != "win32":
        os.execve(sys.executable, line, environment)
    import signal
    import subprocess

    child = subprocess.Popen(line, env=environment)  # Windows cannot replace a process
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the child's to answer
    sys.exit(child.wait())


def _names_code(arguments: list[str]) -> bool:
    """Whether a word is a Python file, or could be a plug-in. A false alarm only costs time."""
    if not arguments or arguments[0] not in _PLAYING:
        return False
    ours = {"human", *built_in("player"), *built_in("adversary")}
    return any(".py" in w.lower() or not ours.issuperset(_NAME.findall(w)) for w in arguments[1:])
