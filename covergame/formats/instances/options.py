"""How to read an instance file."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypedDict

from game.exact.numbers import to_fraction


class FileKeywords(TypedDict, total=False):
    """What every function that reads items takes, as `FileOptions.of` does."""

    columns: str | Iterable[str] | None
    capacity: object
    instance: str | None
    shuffle: bool
    clip: bool
    skip_incomplete: bool


@dataclass(frozen=True)
class FileOptions:
    columns: tuple[str, ...] = ()
    capacity: tuple[str, ...] = ()  # one for each column, or one for all
    instance: str | None = None
    shuffle: bool = False
    clip: bool = False
    skip_incomplete: bool = False

    @classmethod
    def of(
        cls,
        columns: object = None,
        capacity: object = None,
        instance: object = None,
        shuffle: bool = False,
        clip: bool = False,
        skip_incomplete: bool = False,
    ) -> "FileOptions":
        """From values as users give them: `"cpu,mem"` and `["cpu", "mem"]` are the same."""
        sizes = [v if isinstance(v, str) else str(to_fraction(v)) for v in _listed(capacity)]
        chosen = None if instance is None else str(instance)
        return cls(
            tuple(map(str, _listed(columns))), tuple(sizes), chosen, shuffle, clip, skip_incomplete
        )


def _listed(value: object) -> list[object]:
    if isinstance(value, str):
        return [part.strip() for part in value.split(",")]
    if isinstance(value, Iterable):
        return list(value)
    return [] if value is None else [value]
