from pathlib import Path
from typing import Annotated

from typer import Option

from covergame.catalog.make import default_d, make_player
from covergame.cli import options as o
from covergame.cli.output import emit_json, print_game, progress_bar, strategies_print_aside
from covergame.formats import records
from covergame.formats.instances.options import FileOptions
from game.play.game import Game


def command(
    player: o.PlayerName,
    adversary: o.AdversaryName,
    d: o.Dimensions = None,
    seed: o.Seed = 0,
    json: o.Json = False,
    save: o.Save = None,
    trace: o.TraceFile = None,
    plot: Annotated[Path | None, Option(metavar="FILE", help="Plot the ratio: PNG or SVG.")] = None,
    effort: o.Effort = 1,
    columns: o.Columns = None,
    capacity: o.Capacity = None,
    instance: o.Instance = None,
    shuffle: o.Shuffle = False,
    clip: o.Clip = False,
) -> None:
    """Play one game between two strategies.

    \b
    Example:
      covergame run partition lower-bound:k=10 -d 2 --save g.json
    """
    if trace or plot:
        from covergame.formats import traces as exports
    if plot:
        exports.plot_format(plot)
    o.check_outputs(save, trace, plot, inputs=(player, adversary))
    options = FileOptions.of(columns, capacity, instance, shuffle, clip)
    with strategies_print_aside():
        sides = make_player(player), o.open_adversary(adversary, options)
        game = Game(*sides, default_d(*sides) if d is None else d, seed)
        with progress_bar("Playing", game.most_items) as report:
            game.play(progress=lambda moves: report(moves, f"{moves:,} moves"))
            report(game.most_items or 0, "bounding OPT")
            record = game.record(player, adversary, effort)
    if save:
        records.save(record, save)
    if trace:
        exports.write_trace(record, trace)
    if plot:
        exports.write_plot(record, plot)
    if json:
        emit_json(record.summary())
    else:
        print_game(record)
