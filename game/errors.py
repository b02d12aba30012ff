"""Everything that covergame raises on purpose. Each message is fit to show as it is."""

import reprlib


class CoverGameError(Exception):
    """The base of covergame's own errors."""


class InputError(CoverGameError, ValueError):
    """A name, parameter, number or file cannot be used."""


class NotApplicableError(InputError):
    """A strategy or method is not made for this d or this opponent, or the game is too large."""


class StrategyError(CoverGameError):
    """A player or an adversary failed."""


class IllegalMoveError(StrategyError):
    """A player or an adversary broke the rules."""


class VerificationError(CoverGameError):
    """A witness, a record or a certificate claims something false."""


_BRIEF = reprlib.Repr()
_BRIEF.maxstring = _BRIEF.maxother = 60


def brief(value: object) -> str:
    """`repr`, cut to fit in a one-line message."""
    try:
        return " ".join(_BRIEF.repr(value).split())
    except ValueError:  # Python refuses to print an int of thousands of digits.
        return f"a huge {type(value).__name__}"
