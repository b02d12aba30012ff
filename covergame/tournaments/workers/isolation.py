"""Keep a game's result free of the worker that played it, and of the games played there before."""

import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from covergame.tournaments.entrants import Blueprint
from covergame.tournaments.sources import PACKAGES

LAST_PATHS: list[str] = []
"""The parent's `sys.path`, where a script's own modules are. Searched after all else."""


@contextmanager
def isolated(*blueprints: Blueprint) -> Iterator[None]:
    """Afterwards the folder, the path and the users' own modules are as in a new process."""
    home, path, modules = Path.cwd(), sys.path[:], set(sys.modules)
    folders = [
        Path(script).resolve().parent for blueprint in blueprints for script in blueprint.scripts
    ]
    sys.path += [*map(str, folders), *LAST_PATHS]
    try:
        yield
    finally:
        new = sys.modules.keys() - modules
        own = {name for name in new if name not in PACKAGES and _folder_of(name) in folders}
        for name in new:
            if name.partition(".")[0] in own:
                del sys.modules[name]
        os.chdir(home)
        sys.path[:] = path


def _folder_of(name: str) -> Path | None:
    module = getattr(sys.modules[name], "__dict__", {})
    place = next(iter(module.get("__path__") or ()), module.get("__file__"))
    return Path(place).parent if isinstance(place, str) else None


def portable(message: str, *blueprints: Blueprint) -> str:
    """The message on one line, without the paths and addresses of this machine."""
    scripts = [Path(script) for blueprint in blueprints for script in blueprint.scripts]
    folders = {script.resolve().parent: script.parent for script in scripts}
    text, _, place = message.partition("\n")
    if match := re.fullmatch(r"  (.*?)(, line \d+)(.*)", place, re.S):
        file = Path(match[1])
        sent = file in scripts or any(_may_import(folder, file) for folder in folders)
        # A cluster does not have the other files, so it could not quote their lines.
        place = f"({place.strip()})" if sent else f"({file.name}{match[2]})"
    text = f"{text} {place}"
    folders[Path.cwd()] = Path()
    for folder in sorted((f for f in folders if f.name), key=lambda f: -len(f.parts)):
        short = folders[folder].as_posix()
        text = text.replace(f"{folder}{os.sep}", "" if short == "." else f"{short}/")
        text = text.replace(str(folder), short)
    text = re.sub(r" at 0x[0-9a-fA-F]+|covergame_file_[0-9a-f]+\.?", "", text)
    return " ".join(text.split())


def _may_import(folder: Path, file: Path) -> bool:
    """Not if it lies in a virtual environment there, whose path has `python3.x` or the like."""
    if not file.is_relative_to(folder):
        return False
    return all(part.isidentifier() for part in file.relative_to(folder).parent.parts)
