import keyword
import re
from importlib.resources import files
from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Option

from covergame.cli.output import say, warn
from covergame.formats.storage import write_file
from game.errors import InputError, brief


def command(
    side: Annotated[Literal["player", "adversary"], Argument(metavar="player|adversary")],
    name: Annotated[str, Argument(metavar="NAME", help="Names the file, NAME.py, and its class.")],
    tree: Annotated[
        bool, Option(help="An adversary as a tree of stages, for prove; or as a loop of its own.")
    ] = True,
) -> None:
    """Write a working strategy to start from.

    \b
    Examples:
      covergame new player mine
      covergame new adversary trap
    """
    path = Path(name if name.endswith(".py") else f"{name}.py")
    title = "".join(word[:1].upper() + word[1:] for word in re.split("[-_]", path.stem))
    if not title.isidentifier() or keyword.iskeyword(title):
        raise InputError(f"{brief(path.stem)} cannot name a class: use letters, digits, - and _")
    if path.exists():
        raise InputError(f"{path} is there already, and stays as it is")
    kind = "tree" if tree and side == "adversary" else side
    template = (files("covergame") / "templates" / f"{kind}.py.txt").read_text(encoding="utf-8")
    write_file(path, template.replace("NAME", title))
    if path.stem in ("game", "players", "adversaries", "covergame"):
        warn(f"note: for scripts in its folder, {path} will hide covergame's own '{path.stem}'")
    sides = f"{path} lower-bound:k=10" if side == "player" else f"partition {path}"
    say(f"Wrote {path}. Try:", f"  covergame run {sides}", f"  covergame check {path}")
    if kind == "tree":
        say(f"  covergame prove {path}")
