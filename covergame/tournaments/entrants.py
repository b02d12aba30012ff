"""Who takes part in a tournament, and the games that they meet in."""

import shlex
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from covergame.formats.instances.options import FileOptions
from covergame.tournaments.game_result import GameResult
from game.errors import Side


@dataclass(frozen=True)
class Blueprint:
    """All that a worker needs to make a fresh strategy. Paths are relative to the plan's folder."""

    side: Side
    name: str = ""
    options: FileOptions | None = None  # for a file of items, and only for one
    scripts: tuple[str, ...] = ()  # the strategy files in the name, nested ones included
    pickled: bytes = b""  # a class or an object, in place of a name


@dataclass
class StrategyFacts:
    """What a worker found out about a strategy before the first game."""

    failure: GameResult | None = None  # it cannot even be made, so all its games end like this
    code: str = ""  # a digest of the modules that define it
    adaptive: bool = True
    own_d: int | None = None
    notes: Sequence[str] = ()
    guarantee: str = ""
    source: str = ""
    bounds: dict[int, Fraction] = field(default_factory=dict)  # by d: what no player can beat
    refusals: dict[int, str] = field(default_factory=dict)  # by d: why its parameters do not fit


@dataclass(eq=False)
class Entrant:
    """One player or adversary, with its parameters fixed."""

    key: str  # where the plan names it, such as `players[2]`
    label: str  # in tables: unlike any other
    given: str  # on a command line
    family: str  # the name without its parameters
    blueprint: Blueprint
    files: Sequence[str] = ()
    dimensions: Sequence[int] = ()
    seeds: Sequence[int] = ()
    facts: StrategyFacts = field(default_factory=StrategyFacts)
    fingerprint: str = ""  # changes whenever its games might

    @property
    def flags(self) -> list[str]:
        """The options of `covergame run` that say how to read its file."""
        o = self.blueprint.options or FileOptions()
        values = {"columns": ",".join(o.columns), "capacity": ",".join(o.capacity)}
        values["instance"] = o.instance or ""
        words = [word for key, value in values.items() if value for word in (f"--{key}", value)]
        return words + ["--shuffle"] * o.shuffle + ["--clip"] * o.clip


class PlannedGame(NamedTuple):
    """One game of a tournament."""

    player: Entrant
    adversary: Entrant
    d: int
    seed: int

    def command(self, effort: int) -> str:
        """What plays this game again: a shell command, or a call with a gap for an object."""
        sides = self.player, self.adversary
        names = [side.given for side in sides]
        if any(side.blueprint.pickled for side in sides):
            words = [f"<{s.label}>" if s.blueprint.pickled else repr(s.given) for s in sides]
            keywords = {
                k: v for k, v in vars(sides[1].blueprint.options or FileOptions()).items() if v
            }
            keywords = {"d": self.d, "seed": self.seed, **keywords}
            keywords |= {"effort": effort} if effort != 1 else {}
            return f"cg.run({', '.join(words + [f'{k}={v!r}' for k, v in keywords.items()])})"
        flags = ["-d", str(self.d), "--seed", str(self.seed), *self.adversary.flags]
        flags += ["--effort", str(effort)] * (effort != 1)
        dashed = any(name.startswith("-") for name in names)
        return shlex.join(
            ["covergame", "run", *([*flags, "--", *names] if dashed else names + flags)]
        )
