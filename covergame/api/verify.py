"""Check a record or a certificate, and say what the check does not cover."""

from dataclasses import dataclass

from covergame.display.html import html_table
from covergame.display.text import plural
from covergame.formats.proofs import proof_claims
from covergame.formats.records import parse_record
from covergame.formats.storage import PathLike, document_kind, read_bytes
from game.optimum.upper_bounds import upper_bound
from game.play.record import SOLVER

Claims = tuple[list[str], list[str]]  # those checked, and those not


@dataclass(frozen=True, repr=False)
class Verification:
    """A file that is sound: what it claims and was checked, and what it claims beyond that."""

    file: str
    checked: list[str]
    unchecked: list[str]

    def summary(self) -> dict[str, object]:
        """The fields of `covergame verify --json`."""
        return {"checked": self.checked, "unchecked": self.unchecked}

    def __str__(self) -> str:
        lines = [f"  checked: {claim}" for claim in self.checked]
        lines += [f"  not checked: {claim}" for claim in self.unchecked]
        return "\n".join([f"{self.file} is sound.", *lines])

    def __repr__(self) -> str:
        return f"<{self.file} is sound: {len(self.checked)} checked, {len(self.unchecked)} not>"

    def _repr_html_(self) -> str:
        rows = [("checked", claim) for claim in self.checked]
        rows += [("not checked", claim) for claim in self.unchecked]
        return html_table([(self.file, "is sound"), *rows])


def verify(path: PathLike) -> Verification:
    """Raises VerificationError if the file claims anything false, or was altered."""
    data = read_bytes(path)
    checks = {"certificate": _search_claims, "proof": proof_claims}
    check = checks.get(document_kind(data) or "", _record_claims)
    return Verification(str(path), *check(data, path))


def _record_claims(data: bytes, path: PathLike) -> Claims:
    record = parse_record(data, path)
    checked = [
        f"{plural(len(record.moves), 'move')}, all legal, which cover {record.covered:,}",
        f"the witness of each phase, so OPT ≥ {record.opt_lower:,}",
        f"OPT ≤ {upper_bound(record.items)[0]:,}, worked out again from the items",
    ]
    unchecked = [f"that {record.player} and {record.adversary} made these moves"]
    if record.proof == SOLVER:
        unchecked.append(f"OPT ≤ {record.opt_upper:,}, which the solver found; `solve` can redo it")
    if record.help is not None:
        unchecked.append(f"its note of the help used: {', '.join(record.help) or 'none'}")
    return checked, unchecked


def _search_claims(data: bytes, path: PathLike) -> Claims:
    from covergame.formats.certificates import parse_certificate  # networkx is slow to import

    certificate = parse_certificate(data, path)
    checked = [
        f"an answer to every reply of the player, within {plural(certificate.game.moves, 'move')}",
        f"the witness at every stop, so no player holds more than {certificate.value}",
    ]
    return checked, ["that no adversary does better, which takes the search"]
