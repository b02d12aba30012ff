"""Strategies in users' own Python files. Such a file is code, and runs with the user's rights."""

import hashlib
import linecache
import sys
from pathlib import Path
from types import ModuleType

from covergame.catalog.entries import Side, defined_in
from covergame.storage import read_bytes
from covergame.text import did_you_mean
from game.blame import blaming
from game.errors import InputError, StrategyError
from game.strategy import Strategy


def load_module(path: Path) -> ModuleType:
    """Run the file afresh, under a name of ours, so it may be called `game.py` or `players.py`."""
    source = read_bytes(path)
    digest = hashlib.sha256(bytes(path.resolve())).hexdigest()[:12]
    module = ModuleType(f"covergame_file_{digest}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module
    if (folder := str(path.resolve().parent)) not in sys.path:
        sys.path.append(folder)  # last, so that its neighbours can be imported and hide nothing
    linecache.checkcache(str(path))
    with blaming(f"{path} failed to load"):
        try:
            code = compile(source, str(path), "exec", dont_inherit=True)
        except SyntaxError as error:
            raise StrategyError(f"{path}, line {error.lineno}: SyntaxError: {error.msg}") from None
        exec(code, vars(module))
    return module


def load_class(path: Path, class_name: str | None, side: Side) -> type[Strategy]:
    kinds = {kind.__name__: kind for kind in defined_in(load_module(path), side)}
    if not kinds:
        raise InputError(f"{path} defines no subclass of covergame.{side.title()}")
    if class_name is None:
        if len(kinds) > 1:
            first = next(iter(kinds))
            raise InputError(f"{path} defines {', '.join(kinds)}: name one, as in {path}::{first}")
        return next(iter(kinds.values()))
    if class_name not in kinds:
        raise InputError(f"{path} has no {side} {class_name}: {did_you_mean(class_name, kinds)}")
    return kinds[class_name]
