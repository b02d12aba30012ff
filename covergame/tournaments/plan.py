"""A tournament as a TOML file or Python arguments give it: checked, with its sweeps written out."""

import os
import tomllib
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, fields
from itertools import islice, product
from math import prod
from numbers import Integral, Number
from pathlib import Path
from typing import Any

from covergame.catalog.entries import BASES
from covergame.catalog.make import label, names_data_file
from covergame.catalog.spec import Spec, parse_spec
from covergame.display.text import did_you_mean
from covergame.formats.instances.options import FileOptions
from covergame.formats.storage import PathLike, read_bytes
from covergame.tournaments.entrants import Blueprint, Entrant, PlannedGame
from covergame.tournaments.limits import MAX_ENTRANTS, MAX_GAMES, MAX_PLAN_BYTES
from covergame.tournaments.pickling import pack
from covergame.tournaments.sources import Sources
from game.errors import InputError, Side, brief
from game.limits import check_dimensions

_KEYS = ("players", "adversaries", "dimensions", "seeds")
_FILE_KEYS = [option.name for option in fields(FileOptions)]


@dataclass
class Plan:
    name: str  # of its file; empty if it has none
    sources: Sources
    players: list[Entrant]
    adversaries: list[Entrant]

    def __len__(self) -> int:
        return len(self.players) * sum(len(a.dimensions) * len(a.seeds) for a in self.adversaries)

    def games(self) -> Iterator[PlannedGame]:
        """Every game, in the order of the rows."""
        for player, adversary in product(self.players, self.adversaries):
            for d in adversary.dimensions:
                yield from (PlannedGame(player, adversary, d, seed) for seed in adversary.seeds)


@contextmanager
def at(*place: str) -> Iterator[None]:
    """Put the place in front of any complaint about the input."""
    try:
        yield
    except InputError as error:
        raise InputError(": ".join([*filter(None, place), str(error)])) from None


def read_plan(path: PathLike) -> Plan:
    data = read_bytes(path)
    with at(str(path)):
        if len(data) > MAX_PLAN_BYTES:
            raise InputError(f"a tournament file is limited to {MAX_PLAN_BYTES:,} bytes")
        try:
            document = tomllib.loads(data.decode("utf-8-sig"))
        except UnicodeDecodeError:
            raise InputError("a tournament file is TOML, in UTF-8") from None
        except (ValueError, RecursionError) as error:
            raise InputError(f"bad TOML: {str(error)[:200]}") from None
        return make_plan(document, Path(path).parent, str(path))


def make_plan(document: Mapping[str, Any], folder: Path, name: str = "") -> Plan:
    _check_keys(document, _KEYS)
    sources = Sources(folder)
    grid = {"dimensions": [2], "seeds": [0]} | _grid(document)
    plan = Plan(
        name,
        sources,
        _side(document, "players", "player", sources, {}),
        _side(document, "adversaries", "adversary", sources, grid),
    )
    if len(plan) > MAX_GAMES:
        raise InputError(
            f"players × adversaries × dimensions × seeds is {len(plan):,} games, "
            f"and the limit is {MAX_GAMES:,}"
        )
    return plan


def _check_keys(table: Iterable[object], known: Sequence[str]) -> None:
    for key in table:
        if key not in known:
            raise InputError(f"unknown key {brief(key)}: {did_you_mean(str(key), known)}")


def _grid(table: Mapping[str, Any]) -> dict[str, Sequence[int]]:
    """The dimensions and the seeds, as far as this table gives them."""
    grid: dict[str, Sequence[int]] = {}
    if "dimensions" in table:
        with at("dimensions"):
            grid["dimensions"] = _whole_numbers(table["dimensions"], check_dimensions)
    if "seeds" in table:
        with at("seeds"):
            seeds = _whole_numbers(table["seeds"], _check_seed)
            if not _is_list(table["seeds"]):
                if not 1 <= seeds[0] <= MAX_GAMES:
                    raise InputError(f"their number is from 1 to {MAX_GAMES:,}, not {seeds[0]:,}")
                seeds = range(seeds[0])
            grid["seeds"] = seeds
    return grid


def _check_seed(seed: int) -> None:
    if not 0 <= seed < 2**64:
        raise InputError(f"{brief(seed)} is not from 0 to 2^64-1")


def _whole_numbers(value: object, check: Callable[[int], object]) -> Sequence[int]:
    numbers = []
    for number in _listed(value, MAX_GAMES):
        if not isinstance(number, Integral) or isinstance(number, bool):
            raise InputError(f"{brief(number)} is not a whole number")
        check(int(number))
        numbers.append(int(number))
    if len(set(numbers)) < len(numbers):
        raise InputError(f"{Counter(numbers).most_common(1)[0][0]} is given twice")
    return numbers


def _is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)


def _listed(value: Any, limit: int = MAX_ENTRANTS) -> list[Any]:
    """One value stands for a list of one."""
    values = list(islice(value, limit + 1)) if _is_list(value) else [value]
    if not values:
        raise InputError("the list is empty")
    if len(values) > limit:
        raise InputError(f"the list is limited to {limit:,} entries")
    return values


def _side(
    document: Mapping[str, Any], key: str, side: Side, sources: Sources, grid: dict[str, Any]
) -> list[Entrant]:
    if key not in document:
        raise InputError(f"the key '{key}' is missing")
    with at(key):
        entries = _listed(document[key])
    found: dict[Blueprint, Entrant] = {}
    for index, entry in enumerate(entries):
        with at(place := f"{key}[{index}]"):
            own = _grid(entry) if grid and isinstance(entry, Mapping) else {}
            for entrant in _entrants(entry, place, side, sources, own):
                if (twin := found.setdefault(entrant.blueprint, entrant)) is not entrant:
                    raise InputError(f"{brief(entrant.label)} is already in {twin.key}")
                if len(found) > MAX_ENTRANTS:
                    raise InputError(f"a tournament is limited to {MAX_ENTRANTS:,} {key}")
                entrant.dimensions = (grid | own).get("dimensions", ())
                entrant.seeds = (grid | own).get("seeds", ())
                if entrant.blueprint.options:
                    entrant.dimensions = entrant.dimensions[:1]  # until the file has been read
    return _told_apart(list(found.values()))


def _told_apart(entrants: list[Entrant]) -> list[Entrant]:
    """One file read in two ways, or two objects of one class, would share a label."""
    shared = Counter(entrant.label for entrant in entrants)
    seen: Counter[str] = Counter()
    for entrant in entrants:
        if shared[entrant.label] > 1:
            name = " ".join([entrant.label, *entrant.flags])
            seen[name] += 1
            entrant.label = name if seen[name] == 1 else f"{name} #{seen[name]}"
    return entrants


def _entrants(
    entry: Any, key: str, side: Side, sources: Sources, grid: Mapping[str, object]
) -> Iterator[Entrant]:
    if issubclass(entry if isinstance(entry, type) else type(entry), BASES[side]):
        name = label(entry)
        yield Entrant(key, name, name, name.partition(":")[0], Blueprint(side, pickled=pack(entry)))
        return
    if isinstance(entry, str | os.PathLike):
        entry = {"name": entry}
    if not isinstance(entry, Mapping):
        raise InputError(f"{brief(entry)} is not a name, a table or a covergame.{side.title()}")
    head = "name" if "name" in entry else "file"
    if head not in entry:
        raise InputError("a table needs the key 'name' or 'file'")
    table = {k: value for k, value in entry.items() if k != head and k not in grid}
    with at(head):
        names = _listed(entry[head])
    for name in names:
        if not isinstance(name, str | os.PathLike) or not (name := os.fspath(name)).strip():
            raise InputError(f"{head}: {brief(name)} is not a name")
        if side == "player" or not names_data_file(name, sources.folder):
            yield from (_strategy(name, choice, key, side, sources) for choice in _sweep(table))
        elif "dimensions" in grid:
            raise InputError("dimensions: a file of items has its own d")
        else:
            choices = _sweep(table, plural_keys=("columns", "capacity"))
            yield from (_data_file(name, choice, key, sources) for choice in choices)


def _sweep(table: Mapping[str, Any], plural_keys: Sequence[str] = ()) -> Iterator[dict[str, Any]]:
    """Every choice of one value from each list. For `plural_keys`, one value is itself a list."""
    lists = {}
    for key, value in table.items():
        with at(str(key)):
            values = _listed(value)
        whole = key in plural_keys and _is_list(value) and not _is_list(values[0])
        lists[key] = [values] if whole else values
    if prod(map(len, lists.values())) > MAX_ENTRANTS:
        swept = ", ".join(str(key) for key, values in lists.items() if len(values) > 1)
        raise InputError(f"the sweep over {swept[:200]} passes the limit of {MAX_ENTRANTS:,}")
    return (dict(zip(lists, values, strict=True)) for values in product(*lists.values()))


def _strategy(
    name: str, settings: dict[str, Any], key: str, side: Side, sources: Sources
) -> Entrant:
    spec = parse_spec(name)
    if settings:
        texts = dict(spec.settings)
        for parameter, value in settings.items():
            with at(str(parameter)):
                if parameter in texts:
                    raise InputError("it is given twice")
                if not str(parameter).isidentifier():
                    raise InputError("that is no name for a parameter")
                texts[parameter] = _text(value)
        name = str(Spec(spec.target, spec.class_name, texts))
    relative, scripts = sources.add_strategy(name)
    files = [file for script in scripts for file in (script, *sources.add_imports(script))]
    family = str(Spec(spec.target, spec.class_name))
    return Entrant(
        key, name, name, family, Blueprint(side, relative, scripts=tuple(scripts)), files
    )


def _data_file(name: str, settings: dict[str, Any], key: str, sources: Sources) -> Entrant:
    _check_keys(settings, _FILE_KEYS)
    for option, value in settings.items():
        with at(option):
            if option not in ("shuffle", "clip"):
                settings[option] = [*map(_text, value)] if _is_list(value) else _text(value)
                if option == "instance" and _is_list(value):
                    raise InputError(f"{brief(value)} is not a name")
            elif not isinstance(value, bool):
                raise InputError(f"{brief(value)} is not true or false")
    relative = sources.add_file(name)
    blueprint = Blueprint("adversary", relative, FileOptions.of(**settings))
    return Entrant(key, name, name, name, blueprint, [relative])


def _text(value: object) -> str:
    """A value as it would be typed on the command line."""
    if isinstance(value, bool):
        return str(value).lower()
    if not isinstance(value, str | Number | os.PathLike):
        raise InputError(f"{brief(value)} is not a number or a text")
    try:
        return str(value)
    except ValueError:  # Python refuses to print an int of thousands of digits.
        raise InputError("the number is too large") from None
