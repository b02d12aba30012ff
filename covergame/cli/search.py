from pathlib import Path
from typing import Annotated

from typer import Option

from covergame.cli import options as o
from covergame.cli.output import emit_json, progress_bar, say, warn
from covergame.display.text import fraction_text, plural
from covergame.formats.storage import write_file
from game.exact.items import Items


def command(
    item: Annotated[
        list[str], Option(metavar="X1,X2,…", help="An item of the adversary's menu. Repeat it.")
    ],
    moves: Annotated[int, Option(metavar="N", help="The most items that it may send.")],
    min_opt: Annotated[int, Option(metavar="K", help="It may stop once OPT is this high.")] = 1,
    budget: Annotated[
        int, Option(metavar="N", min=1, help="Stop after this many positions.")
    ] = 1_000_000,
    json: o.Json = False,
    save: Annotated[
        Path | None, Option(metavar="FILE", help="Save the certificate, to verify or play against.")
    ] = None,
    dot: Annotated[Path | None, Option(metavar="FILE", help="Draw it, for Graphviz.")] = None,
) -> None:
    """Solve a small game exactly, by minimax.

    \b
    Example:
      covergame search --item 15/16,1/2 --item 1/16,1 --item 0,1 --moves 8 --min-opt 2
    """
    from covergame.display.dot import dot_lines
    from covergame.formats.certificates import save_certificate
    from game.search.certificate import SmallGame
    from game.search.minimax import search

    o.check_outputs(save, dot)
    game = SmallGame(Items.of(text.strip("() ").split(",") for text in item), moves, min_opt)
    with progress_bar("Searching", budget) as report:
        outcome = search(game, budget, lambda spent: report(spent, f"{spent:,} positions"))
    lower, upper = outcome.lower, outcome.upper
    if save:
        save_certificate(outcome.certificate, save)
    if dot:
        write_file(dot, dot_lines(outcome.graph))
    if lower != upper:
        warn(f"stopped at the budget of {plural(budget, 'position')}: raise it with --budget")
    if json:
        value = upper if lower == upper else None
        emit_json({"value": value, "value_lower": lower, "value_upper": upper})
        return
    say(
        f"Under best play the ratio is {fraction_text(upper)}."
        if lower == upper
        else f"Under best play the ratio is from {lower} to {upper}.",
        f"The search saw {plural(outcome.positions, 'position')}, and the adversary's strategy "
        f"for {upper} has {len(outcome.graph):,}.",
    )
