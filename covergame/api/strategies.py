"""Strategies by name, with their parameters as keywords."""

import os
from pathlib import Path
from typing import Any, cast

from covergame.catalog.make import construct, find_class, make_adversary, names_data_file
from covergame.catalog.spec import parse_spec
from covergame.formats.instances.options import FileOptions
from covergame.formats.storage import PathLike
from game.errors import InputError, Side, brief
from game.rules.strategy import Adversary, Player, Strategy


def player(name: PathLike, /, **parameters: object) -> Player:
    """`player("guarded", inner=Mine())`. Any name that `run` takes will do."""
    return cast(Player, _named(name, "player", parameters))


def adversary(name: PathLike, /, **parameters: Any) -> Adversary:
    """`adversary("lower-bound", k=3)`. For a file of items, the keywords say how to read it."""
    if isinstance(name, str | os.PathLike) and names_data_file(os.fspath(name)):
        return make_adversary(name, FileOptions.of(**parameters))
    return cast(Adversary, _named(name, "adversary", parameters))


def _named(name: object, side: Side, parameters: dict[str, object]) -> Strategy:
    if not isinstance(name, str | os.PathLike):
        raise InputError(f"{brief(name)} is not a name: a class or an object needs no looking up")
    spec = parse_spec(os.fspath(name))
    return construct(find_class(spec, side), spec, Path(), parameters)
