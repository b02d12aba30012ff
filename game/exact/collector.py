"""Keeping Python's garbage collector out of the way.

Vectors and bins form no cycles, and looking for some doubles the time to make a million.
"""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_MANY = 50_000  # objects


@contextmanager
def no_collections() -> Iterator[None]:
    """For our own loops, which make no garbage."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if gc.get_count()[0] > _MANY > gc.get_freeze_count():  # a caller's own freeze must stay
            # This counts the new objects as old. Otherwise each is looked at twice on its way.
            gc.freeze()
            gc.unfreeze()
        if enabled:
            gc.enable()


@contextmanager
def few_collections() -> Iterator[None]:
    """For loops that run a strategy's code, whose garbage must not pile up."""
    usual = gc.get_threshold()
    gc.set_threshold(usual[0] and max(usual[0], _MANY // 5), *usual[1:])
    try:
        yield
    finally:
        gc.set_threshold(*usual)
