from fractions import Fraction
from typing import Annotated, Unpack

from typer import Option

from covergame.catalog.make import default_d, make_adversary
from covergame.cli import options as o
from covergame.cli.file_options import with_file_options
from covergame.cli.output import emit_json, say, strategies_print_aside
from covergame.display.text import fraction_text, table
from covergame.formats.instances.options import FileKeywords, FileOptions
from game.exact.items import Items
from game.exact.numbers import to_fraction
from game.exact.vector import Vector
from game.play.game import Game
from game.rules.bins import Bins
from players.partition import Partition


@with_file_options
def command(
    adversary: o.AdversaryName,
    eps: Annotated[str, Option(metavar="E", help="The share ε that may be lost.")] = "1/10",
    d: o.Dimensions = None,
    seed: o.Seed = 0,
    json: o.Json = False,
    **file: Unpack[FileKeywords],
) -> None:
    """Split the items on-line into d parts, as in §3.

    Part i should get nearly 1/d of coordinate i. An adversary that looks at the bins sees those
    of the player `partition`.

    \b
    Example:
      covergame split uniform:n=5000 -d 3 --eps 1/10
    """
    player = Partition(to_fraction(eps))
    with strategies_print_aside():
        side = make_adversary(adversary, FileOptions.of(**file))
        game = Game(player, side, default_d(side) if d is None else d, seed)
        parts: list[list[int]] = [[] for _ in range(game.d)]

        def place(item: Vector, bins: Bins) -> int:
            index = player.place(item, bins)
            parts[player.part].append(len(game.board.items))
            return index

        game.play(place)
    items = Items(game.board.items, game.d)
    shares = [_share(items, part, j) for j, part in enumerate(parts)]
    if json:
        emit_json({"parts": parts, "shares": shares})
        return
    rows = [
        (
            j,
            f"{len(part):,}",
            f"x{j + 1}",
            "its sum is 0" if share is None else fraction_text(share),
        )
        for j, (part, share) in enumerate(zip(parts, shares, strict=True))
    ]
    say(
        f"A(d={game.d}, ε={player.eps}) on {len(items):,} items of {adversary}",
        "",
        *table([("part", "items", "coordinate", "share"), *rows]),
        "",
        f"Theorem 3.1 promises (1−ε)/d = {(1 - player.eps) / game.d} of each sum, less a constant.",
    )


def _share(items: Items, part: list[int], j: int) -> Fraction | None:
    whole = items.total(j)
    return items.take(part).total(j) / whole if whole else None
