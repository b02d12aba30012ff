"""A researcher's way through Python: stepping, naming, shuffling and showing."""

from collections import Counter
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import covergame as cg


class Alone(cg.Player):
    def place(self, item, bins):
        return len(bins)


def test_dir_lists_exactly_the_public_names_and_each_exists():
    assert dir(cg) == sorted(cg.__all__)
    assert all(callable(getattr(cg, name)) for name in dir(cg))


def test_a_stepped_game_is_the_game_that_run_plays():
    game = cg.Game("lower-bound:k=3", d=2, seed=0)
    while game.item is not None:
        game.place(len(game.bins))
    assert {**game.record().summary(), "player": "Alone"} == cg.run(
        Alone, "lower-bound:k=3"
    ).summary()
    with pytest.raises(cg.IllegalMoveError, match="over"):
        game.place(0)


@pytest.mark.parametrize("index", [1, -1, None, "0"])
def test_an_illegal_step_leaves_the_item_waiting(index):
    game = cg.Game([[0.5], [0.5]])
    with pytest.raises(cg.IllegalMoveError) as caught:
        game.place(index)
    assert (caught.value.side, caught.value.move) == ("player", 1)
    game.place(0), game.place(0)
    assert (game.covered, game.record().ratio_lower) == (1, 1)


def test_a_strategy_by_name_takes_objects_text_and_floats():
    assert cg.player("partition", eps=0.05).eps == Fraction(1, 20)
    assert cg.player("partition:eps=1/3", eps="1/4").eps == Fraction(1, 4)
    for inner in (Alone, Alone()):
        record = cg.run(
            cg.player("guarded", inner=inner), cg.adversary("lower-bound", k=np.int64(3))
        )
        assert (record.player, record.adversary) == ("guarded:inner=Alone", "lower-bound:k=3")
    with pytest.raises(cg.InputError, match="did you mean slack"):
        cg.player("guarded", slak=1)
    with pytest.raises(cg.InputError, match="not a whole number"):
        cg.adversary("lower-bound", k=2.5)


def test_a_file_by_name_takes_the_file_options(cli):
    Path("a.csv").write_text("cpu,mem\n30,1\n70,1\n")
    assert cg.run("next-fit", cg.adversary("a.csv", columns="cpu", capacity=100)).covered == 1


def test_plain_rows_are_an_adversary():
    assert cg.run("next-fit", [[30], [70], [55], [45]], capacity=100).covered == 2
    assert cg.run("next-fit", np.full((10, 2), 0.1)).covered == 1


@pytest.mark.parametrize("name", ["yao:k=3", "planted:n=40", "lower-bound:k=3,ending=X3", "x-star"])
def test_shuffling_keeps_the_items_and_opt_and_follows_the_seed(name):
    plain = cg.run("next-fit", name, seed=3, effort=0)
    mixed, again = (cg.run("next-fit", name, seed=3, effort=0, shuffle=True) for _ in range(2))
    assert Counter(mixed.items) == Counter(plain.items)
    assert mixed.items == again.items
    assert mixed.items != plain.items or len(set(plain.items)) == 1
    assert mixed.opt_lower == plain.opt_lower


def test_an_adversary_that_looks_at_the_bins_cannot_be_shuffled():
    with pytest.raises(cg.InputError, match="looks at the player's bins"):
        cg.run("next-fit", "lower-bound", shuffle=True)


def test_run_names_the_instance_and_the_shuffle_and_its_record_keeps_them(cli):
    Path("two.txt").write_text("2\na\n10 2 1\n5\n5\nb\n10 2 1\n3\n7\n")
    line = "run", "next-fit", "two.txt", "--instance", "b", "--shuffle"
    assert cli(*line, "--save", "g.json").out.splitlines()[0].endswith("instance=b  shuffled")
    summary = cli(*line, "--json").json
    assert (summary["instance"], summary["shuffle"]) == ("b", True)
    assert (cg.load("g.json").instance, cg.load("g.json").shuffle) == ("b", True)


def test_a_record_shows_its_score_and_two_pictures_and_names_stay_text():
    record = cg.Game([[1]]).record("<script>$x$")
    assert "<script>" not in record._repr_html_()
    record = cg.run("partition", "lower-bound:k=4")
    assert "covered 8, OPT 32" in repr(record)
    page = record._repr_html_()
    assert ("1/4 = 0.25" in page, page.count("<img")) == (True, 2)
    assert record.rows()[-1] == {
        "t": 64,
        "bin": record.moves[-1],
        "covered": 8,
        "opt_lower": 32,
        "opt_upper": 32,
        "x1": 1 / 64,
        "x2": 1,
    }


@pytest.mark.parametrize(
    ("kind", "start", "game"),
    [
        ("png", b"\x89PNG", "yao:k=2"),
        ("svg", b"<?xml", "dust:k=2,m=2"),
        ("pdf", b"%PDF", "set-system"),
    ],
)
def test_the_jars_are_drawn_for_slides(cli, kind, start, game):
    assert cli("run", "next-fit", game, "--bins", f"jars.{kind}").status == 0
    assert Path(f"jars.{kind}").read_bytes().startswith(start)


def test_the_side_whose_method_runs_is_at_fault_even_for_a_game_that_it_plays():
    class Broken(cg.Adversary):
        def items(self, bins):
            yield 1 / 0

    class Rollout(cg.Player):
        def place(self, item, bins):
            return cg.run("next-fit", Broken()).covered if bins else 0

    class Spy(cg.Adversary):
        def items(self, bins):
            yield cg.run(Rollout(), "yao").covered

    for sides, fault in (((Rollout, "yao"), ("player", 2)), (("next-fit", Spy), ("adversary", 1))):
        with pytest.raises(cg.StrategyError) as caught:
            cg.run(*sides)
        assert (caught.value.side, caught.value.move) == fault
        assert caught.value.place.startswith(f"{__file__}, line")


def test_a_note_on_a_file_is_a_warning_at_the_callers_line(tmp_path):
    (file := tmp_path / "gaps.csv").write_text("a,b\n1,1\n,1\n")
    with pytest.warns(UserWarning, match="left out") as caught:
        assert cg.run("next-fit", file, skip_incomplete=True).covered == 1
    assert {warning.filename for warning in caught} == {__file__}
