"""The strategies that have a name: built in, or from an installed package's entry points."""

import importlib
import inspect
import pkgutil
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from types import ModuleType
from typing import TYPE_CHECKING

from covergame.catalog.parameters import Parameter, parameters_of
from game.errors import Side, StrategyError
from game.rules.faults import running_strategy
from game.rules.strategy import Adversary, Player, Strategy, name_of

if TYPE_CHECKING:
    from importlib.metadata import EntryPoint

BASES: dict[Side, type[Strategy]] = {"player": Player, "adversary": Adversary}
_PACKAGES = {"player": "players", "adversary": "adversaries"}


@dataclass(frozen=True)
class Entry:
    """A named strategy, with what its class says about it."""

    name: str
    kind: type[Strategy]

    @property
    def summary(self) -> str:
        """The first paragraph of its own docstring."""
        return " ".join(inspect.cleandoc(self.kind.__doc__ or "").split("\n\n")[0].split())

    @property
    def parameters(self) -> list[Parameter]:
        return parameters_of(self.kind)

    @property
    def from_paper(self) -> bool:
        return self.kind.source.startswith("Alon et al.")


def entries(side: Side) -> tuple[list[Entry], list[str]]:
    """Every named strategy, the paper's first; and a message for each plug-in that is broken."""
    found = [Entry(name, kind) for name, kind in built_in(side).items()]
    found.sort(key=lambda entry: not entry.from_paper)
    broken = []
    for name in plug_ins(side):
        try:
            found.append(Entry(name, load_plug_in(side, name)))
        except StrategyError as error:
            broken.append(str(error))
    return found, broken


@cache
def built_in(side: Side) -> dict[str, type[Strategy]]:
    package = importlib.import_module(_PACKAGES[side])
    names = [info.name for info in pkgutil.iter_modules(package.__path__, f"{package.__name__}.")]
    modules = map(importlib.import_module, names)
    kinds = [kind for module in modules for kind in defined_in(module, side)]
    return {name_of(kind): kind for kind in sorted(kinds, key=name_of)}


def defined_in(module: ModuleType, side: Side) -> Iterator[type[Strategy]]:
    """The public strategy classes that a module defines itself."""
    for name, value in vars(module).items():
        own = isinstance(value, type) and value.__module__ == module.__name__
        if own and issubclass(value, BASES[side]) and name == value.__name__ and name[0] != "_":
            yield value


def plug_ins(side: Side) -> dict[str, "EntryPoint"]:
    """Entry points by name, not yet loaded. A built-in name cannot be taken over."""
    from importlib.metadata import entry_points

    points = entry_points(group=f"covergame.{_PACKAGES[side]}")
    return {p.name: p for p in sorted(points, key=lambda p: p.name) if p.name not in built_in(side)}


def load_plug_in(side: Side, name: str) -> type[Strategy]:
    with running_strategy(f"the plug-in {name} failed to load"):
        kind = plug_ins(side)[name].load()
    if not (isinstance(kind, type) and issubclass(kind, BASES[side])):
        raise StrategyError(f"the plug-in {name} is not a subclass of covergame.{side.title()}")
    return kind
