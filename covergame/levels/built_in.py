"""The levels that come with covergame."""

from functools import cache
from pathlib import Path

from covergame.formats.levels import Level, read_levels


@cache
def built_in_levels() -> list[Level]:
    return read_levels(Path(__file__).with_name("levels.toml"))
