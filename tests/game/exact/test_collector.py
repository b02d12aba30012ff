"""The garbage collector is left as the caller had it, and still clears up after a strategy."""

import gc
import weakref

import pytest

import covergame as cg


def settings():
    return gc.isenabled(), gc.get_threshold()


def test_a_game_leaves_the_collectors_settings_alone_even_if_it_fails():
    class Fails(cg.Player):
        def place(self, item, bins):
            raise ValueError

    before = settings()
    cg.run("next-fit", "uniform:n=20", effort=0)
    with pytest.raises(cg.StrategyError):
        cg.run(Fails(), "uniform:n=20")
    assert settings() == before


def test_a_long_list_leaves_frozen_what_the_caller_froze():
    gc.freeze()
    try:
        cg.FixedList([[0.5]] * 60_000)
        assert gc.get_freeze_count() > 0
    finally:
        gc.unfreeze()


def test_a_players_cycles_are_collected_during_its_game():
    class Litters(cg.Player):
        def start(self):
            self.alive, self.most = weakref.WeakSet(), 0

        def place(self, item, bins):
            litter = Litters()
            litter.itself = [litter, *([] for _ in range(20))]
            self.alive.add(litter)
            self.most = max(self.most, len(self.alive))
            return 0

    cg.run(player := Litters(), "uniform:n=3000", effort=0)
    assert player.most < 1000
