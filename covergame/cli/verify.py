from pathlib import Path
from typing import Annotated

from typer import Argument

from covergame.cli import options as o
from covergame.cli.output import emit_json, say
from covergame.display.text import plural
from covergame.formats.records import parse_record
from covergame.formats.storage import document_kind, read_bytes
from game.optimum.upper_bounds import upper_bound
from game.play.record import SOLVER, Record


def command(
    file: Annotated[Path, Argument(metavar="RECORD", help="A record, or a certificate of search.")],
    json: o.Json = False,
) -> None:
    """Replay a saved game and check every claim in it.

    \b
    Example:
      covergame run partition lower-bound:k=10 --save g.json
      covergame verify g.json
    """
    data = read_bytes(file)
    if document_kind(data) == "certificate":
        checked, unchecked = _certificate_claims(data, file)
    else:
        checked, unchecked = _record_claims(parse_record(data, file))
    if json:
        emit_json({"checked": checked, "unchecked": unchecked})
        return
    say(f"{file} is sound.", *(f"  checked: {claim}" for claim in checked))
    say(*(f"  not checked: {claim}" for claim in unchecked))


def _certificate_claims(data: bytes, file: Path) -> tuple[list[str], list[str]]:
    from covergame.formats.certificates import parse_certificate

    certificate = parse_certificate(data, file)
    game = certificate.game
    checked = [
        f"an answer to every reply of the player, within {plural(game.moves, 'move')}",
        f"the witness at every stop, so no player holds more than {certificate.value}",
    ]
    return checked, ["that no adversary does better, which takes the search"]


def _record_claims(record: Record) -> tuple[list[str], list[str]]:
    checked = [
        f"{plural(len(record.moves), 'move')}, all legal, which cover {record.covered:,}",
        f"the witness of each phase, so OPT ≥ {record.opt_lower:,}",
        f"OPT ≤ {upper_bound(record.items)[0]:,}, worked out again from the items",
    ]
    unchecked = [f"that {record.player} and {record.adversary} made these moves"]
    if record.proof == SOLVER:
        unchecked.append(f"OPT ≤ {record.opt_upper:,}, which the solver found; `solve` can redo it")
    return checked, unchecked
