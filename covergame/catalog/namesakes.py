"""A `players.py` or `players/` beside a strategy file, though one of our packages has that name.

Python keeps one module for each name. So the user's is loaded under another, and the import
statements in that folder are led to it. What it does not have still comes from ours.
"""

import builtins
import hashlib
import sys
from collections.abc import Mapping, Sequence
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

_NAMES = ("game", "adversaries", "players")
_HOME = Path(__file__).resolve().parents[2]
_folders: set[Path] = set()
_plain_import = builtins.__import__


def module_name(path: Path) -> str:
    """A name of ours for a user's file or folder."""
    return f"covergame_file_{hashlib.sha256(bytes(path.resolve())).hexdigest()[:12]}"


def admit_namesakes(folder: Path) -> None:
    """Let the files in this folder import those that it has, afresh. Most folders have none."""
    if folder == _HOME or not any(_exists(folder / name) for name in _NAMES):
        return
    package = ModuleType(module_name(folder))
    package.__path__ = [str(folder)]
    for name in [name for name in sys.modules if name.startswith(package.__name__)]:
        del sys.modules[name]
    sys.modules[package.__name__] = package
    _folders.add(folder)
    builtins.__import__ = _import


def _import(
    name: str,
    globals: Mapping[str, Any] | None = None,
    locals: Mapping[str, Any] | None = None,
    fromlist: Sequence[str] | None = (),
    level: int = 0,
) -> ModuleType:
    top = name.partition(".")[0]
    if top in _NAMES and not level and (folder := _folder_with(name, globals or {})):
        package = module_name(folder)
        module = _plain_import(f"{package}.{name}", globals, locals, fromlist)
        if not fromlist:
            return import_module(f"{package}.{top}")
        missing = [part for part in fromlist if part != "*" and not hasattr(module, part)]
        if not any(_exists(_HOME.joinpath(*name.split("."), part)) for part in missing):
            return module
    return _plain_import(name, globals, locals, fromlist, level)


def _folder_with(name: str, importer: Mapping[str, Any]) -> Path | None:
    """The strategy's folder that the importing file belongs to, if it has this module."""
    ours = str(importer.get("__name__")).partition(".")[0] in (*_NAMES, "covergame")
    if ours or not importer.get("__file__"):
        return None
    file = Path(importer["__file__"]).resolve()
    for folder in file.parents:
        wanted = folder.joinpath(*name.split("."))
        if folder in _folders and _exists(wanted) and wanted.with_suffix(".py") != file:
            return folder
        if not folder.name.isidentifier():  # such as site-packages
            break
    return None


def _exists(module: Path) -> bool:
    return module.with_suffix(".py").is_file() or any(module.rglob("*.py"))
