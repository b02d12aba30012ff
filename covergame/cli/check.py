import textwrap
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from covergame.catalog.entries import BASES, defined_in
from covergame.catalog.make import construct
from covergame.catalog.spec import Spec, parse_spec
from covergame.catalog.user_files import load_module
from covergame.cli.output import say, strategies_print_aside
from covergame.contract import check_contract
from covergame.text import did_you_mean
from game.errors import InputError, StrategyError
from game.strategy import Strategy


def command(
    file: Annotated[
        str, typer.Argument(metavar="FILE.py", help="Or FILE.py::Class:key=value, for one class.")
    ],
) -> None:
    """Test the players and adversaries in your file against the contract.

    \b
    Example:
      covergame new player mine
      covergame check mine.py
    """
    spec, failed = parse_spec(file), 0
    with strategies_print_aside():
        kinds = list(_classes(spec))
    for kind in kinds:
        say(f"{spec.target}::{kind.__name__}")
        one = Spec(spec.target, kind.__name__, spec.settings)
        with strategies_print_aside():
            verdicts = list(check_contract(partial(construct, kind, one, Path())))
        for verdict in verdicts:
            say(f"  {'FAIL' if verdict.failure else 'ok  '}  {verdict.rule}")
            if verdict.failure:
                say(textwrap.indent(verdict.failure, " " * 8))
                failed += 1
    if failed:
        raise StrategyError(f"{spec.target} fails {failed} of its checks")


def _classes(spec: Spec) -> Iterator[type[Strategy]]:
    if not spec.is_file:
        raise InputError(f"{spec.target} is not a .py file")
    module = load_module(Path(spec.target))
    kinds = {kind.__name__: kind for side in BASES for kind in defined_in(module, side)}
    if not kinds:
        raise InputError(f"{spec.target} defines no subclass of covergame.Player or Adversary")
    if spec.class_name and spec.class_name not in kinds:
        hint = did_you_mean(spec.class_name, kinds)
        raise InputError(f"{spec.target} has no strategy {spec.class_name}: {hint}")
    return (kind for name, kind in kinds.items() if spec.class_name in (None, name))
