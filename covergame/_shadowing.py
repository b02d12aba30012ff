"""A user's own `game.py` or `players.py` can hide our packages of the same names."""

import sys
from importlib.util import find_spec
from pathlib import Path


def check() -> None:
    home = Path(__file__).parent.parent
    as_command = sys.argv[:1] == ["-m"] and "covergame" in sys.orig_argv
    if as_command and Path(sys.path[0]) == Path.cwd() != home:
        sys.path.append(sys.path.pop(0))  # `python -m` puts the user's folder before our packages
    for name in ("game", "adversaries", "players"):
        spec = find_spec(name)
        found = spec and (spec.origin or next(iter(spec.submodule_search_locations or ()), None))
        if found and Path(found).resolve() != (home / name / "__init__.py").resolve():
            raise ImportError(f"{found} shadows covergame's own package '{name}': rename it")


check()
