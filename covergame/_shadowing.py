"""A user's own `game.py` or `players.py` can hide our packages of the same names."""

from importlib.util import find_spec
from pathlib import Path


def check() -> None:
    home = Path(__file__).parent.parent
    for name in ("game", "adversaries", "players"):
        spec = find_spec(name)
        found = spec and (spec.origin or next(iter(spec.submodule_search_locations or ()), None))
        if found and Path(found).resolve() != (home / name / "__init__.py").resolve():
            raise ImportError(f"{found} shadows covergame's own package '{name}': rename it")


check()
