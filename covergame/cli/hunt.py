from contextlib import suppress
from time import monotonic
from typing import Annotated

from typer import Option

from covergame.catalog.make import default_d, make_player
from covergame.cli import options as o
from covergame.cli.output import emit_json, print_game, progress_bar, say, strategies_print_aside
from covergame.formats import records
from covergame.formats.traces import write_trace
from game.errors import InputError
from game.limits import check_dimensions

_SHRINKING = 0.15  # of the time limit


def command(
    player: o.PlayerName,
    d: o.Dimensions = None,
    min_opt: Annotated[int, Option(metavar="K", min=1, help="The least OPT that counts.")] = 20,
    time_limit: Annotated[float, Option(metavar="S", help="Seconds to search.")] = 20,
    seed: o.Seed = 0,
    json: o.Json = False,
    save: o.Save = None,
    trace: o.TraceFile = None,
) -> None:
    """Look for a short list on which a player does badly.

    Ctrl-C gives the worst list so far.

    \b
    Example:
      covergame hunt next-fit -d 2 --min-opt 20 --time-limit 5
    """
    from game.exact.runs import runs_text
    from game.search.hunt import Hunt

    began = monotonic()
    if not time_limit > 0:
        raise InputError("--time-limit must be above 0")
    o.check_outputs(save, trace, inputs=(player,))
    with strategies_print_aside():
        d = default_d(make_player(player)) if d is None else d
        check_dimensions(d)
        hunt = Hunt(lambda: make_player(player), d, min_opt, seed)
        with progress_bar("Hunting", time_limit) as report:
            for steps, share in ((hunt.explore(), 1 - _SHRINKING), (hunt.shrink(), 1)):
                with suppress(KeyboardInterrupt):
                    for _ in steps:
                        report(spent := monotonic() - began, f"worst ratio so far {hunt.ratio}")
                        if spent > share * time_limit:
                            break
        record = hunt.play(hunt.best).record(player, runs_text(hunt.best))
    if save:
        records.save(record, save)
    if trace:
        write_trace(record, trace)
    if json:
        emit_json(record.summary())
    else:
        say(f"The worst of {hunt.tried:,} lists tried. Worse ones may exist.", "")
        print_game(record)
