from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from covergame.cli import options as o
from covergame.cli.output import emit_json, say, strategies_print_aside
from covergame.formats.storage import write_file
from game.errors import InputError


def command(
    adversary: Annotated[
        str,
        Argument(
            metavar="ADVERSARY",
            help="One with endings: lower-bound, yao, dust, or your own.",
            autocompletion=o.complete_adversary,
        ),
    ],
    d: o.Dimensions = None,
    player: Annotated[
        str | None,
        Option(metavar="P", help="Play it against every ending.", autocompletion=o.complete_player),
    ] = None,
    seed: o.Seed = 0,
    json: o.Json = False,
    markdown: Annotated[bool, Option("--markdown", help="Print the proof as a handout.")] = False,
    dot: Annotated[Path | None, Option(metavar="FILE", help="Draw the tree, for Graphviz.")] = None,
) -> None:
    """Work out the bound that an adversary forces.

    \b
    Examples:
      covergame prove yao:k=10 -d 2 --player partition
      covergame prove lower-bound:k=5 -d 3 --markdown > handout.md
    """
    from covergame.display.dot import dot_lines
    from covergame.proof.figures import prove
    from covergame.proof.handout import handout
    from covergame.proof.summary import labelled_tree, summary_lines

    if json and markdown:
        raise InputError("--json and --markdown both use standard output: give one of them")
    o.check_outputs(dot, inputs=(adversary, player))
    with strategies_print_aside():
        proof = prove(adversary, d, player, seed)
        lines = [] if json else [handout(proof)] if markdown else summary_lines(proof)
    if dot:
        write_file(dot, dot_lines(labelled_tree(proof)))
    if json:
        fields = [
            "bound",
            "limit",
            "par",
            "weights",
            *(["ratios", "expected_ratio"] * bool(player)),
        ]
        emit_json({name: getattr(proof, name) for name in fields})
    else:
        say(*lines)
