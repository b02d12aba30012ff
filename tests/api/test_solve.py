"""`covergame solve` and `cg.solve`."""

from pathlib import Path

import numpy as np
import pytest

import covergame as cg
from game.offline.methods import METHODS


def test_json_has_the_promised_fields(cli):
    Path("items.csv").write_text("cpu,mem\n6,5\n9,9\n4,5\n1,1\n")
    answer = cli("solve", "items.csv", "--capacity", "10", "--json").json
    assert sorted(answer.pop("bins")) == [[0, 2], [1, 3]]
    assert answer == {"method": "best", "d": 2, "items": 4, "covered": 2, "opt_upper": 2}


def test_solve_takes_rows_names_and_adversaries():
    assert cg.solve([0.1] * 10).bins == [list(range(10))]
    assert cg.solve(cg.FixedList([["1/3", 1]] * 7)).covered == 2
    assert cg.solve("lower-bound:k=4,ending=X3").covered == 16
    assert (
        cg.solve("uniform:n=20", 3, seed=4).items == cg.run("next-fit", "uniform:n=20", 3, 4).items
    )


@pytest.mark.parametrize("method", METHODS)
def test_a_method_prints_its_guarantee_and_saves_a_record_that_verifies(cli, method):
    outcome = cli("solve", "uniform:n=60", "--method", method, "--save", "r.json")
    assert METHODS[method].guarantee in outcome.out
    assert cli("verify", "r.json").status == 0
    assert cg.load("r.json").covered == cg.solve("uniform:n=60", method=method).covered


def test_help_names_every_method(cli):
    assert all(method in cli("solve", "--help").out for method in METHODS)


def test_a_saved_record_keeps_the_solvers_bound_and_verify_says_whose_it_is(cli):
    outcome = cli("solve", "uniform:n=40", "-d", 3, "--time-limit", 600, "--save", "r.json")
    record = cg.load("r.json")
    assert "proved" in outcome.out
    assert (record.proof, record.covered) == ("solver", record.opt_upper)
    assert any("solver" in claim for claim in cli("verify", "r.json", "--json").json["unchecked"])


def test_at_the_time_limit_opt_is_shown_as_a_range(cli):
    outcome = cli("solve", "uniform:n=400", "-d", 8, "--time-limit", 0.01)
    assert outcome.status == 0
    assert " to " in outcome.out
    assert "undecided" in outcome.out
    assert "proved" not in outcome.out


def test_a_method_that_was_stopped_claims_no_guarantee(cli):
    arguments = "solve", "uniform:n=300", "--method", "compact-sum", "--time-limit", 1e-9
    assert "had it not been stopped" in cli(*arguments).out
    assert "does not apply" in cli(*arguments, "--json").err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("uniform -d 3 --method b2", "b2 needs d=2, not d=3: choose from best, compact-sum"),
        ("x-star --method decreasing", "decreasing needs d=1, not d=2"),
        ("tight-decreasing --method derandomized", "derandomized needs d ≥ 2, not d=1"),
        ("uniform --method compact", "did you mean compact-sum?"),
        ("uniform --time-limit 0", "above 0 seconds"),
        ("uniform --time-limit nan", "above 0 seconds"),
        ("lower-bound", "looks at the player's bins"),
        ("set-system -d 2", "needs d ≥ 3"),
    ],
)
def test_a_bad_request_is_refused_with_its_cause(cli, arguments, message):
    outcome = cli("solve", *arguments.split())
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err


def test_bad_rows_are_refused_by_their_index():
    with pytest.raises(cg.InputError, match="item 1: x1 is above 1"):
        cg.solve([[0.5], [2]])
    with pytest.raises(cg.InputError, match="7 is not a name"):
        cg.solve(7)


@pytest.mark.parametrize(
    ("file", "opt"),
    [
        ("vpsolver/instance.vbp", 15),
        ("vpsolver/pympl_instance.vbp", 33),
        ("vectorpack/classF_60_3_0.vbp", 20),
        ("vectorpack/classF_120_5_0.vbp", 40),
        ("vectorpack/panigrahy_class1_120_3_0.vbp", 28),
        ("bpplib/Falkenauer_t60_00.txt", 20),
    ],
)
def test_opt_of_a_public_file_is_proved(public_data, file, opt):
    result = cg.solve(public_data / file, shuffle=True, time_limit=600)
    assert result.covered == result.opt_upper == opt


def test_rows_take_the_options_of_a_file():
    assert cg.solve([[30], [70], [55], [45]], capacity=100).covered == 2


def test_a_result_shows_and_saves_itself():
    result = cg.solve("x-star:n=4", method="b2")
    assert "<img" in result._repr_html_()
    assert "q/2 − 7/4" in result._repr_html_()
    cg.save(result, "r.json")
    assert (cg.load("r.json").covered, cg.load("r.json").opt_lower) == (result.covered, 4)


@pytest.mark.parametrize("method", sorted({"best", *METHODS} - {"random-coloring"}))
def test_every_method_with_a_loop_stops_on_a_long_list_and_its_bins_are_true(method, monkeypatch):
    monkeypatch.setattr("covergame.api.solve.estimate", None)  # there is no time left for it
    result = cg.solve("uniform:n=40000", method=method, time_limit=1e-9)
    assert result.stopped
    assert "stopped" in str(result)
    assert result.record().covered == result.covered < 0.8 * result.opt_upper


def test_with_no_time_at_all_best_still_covers_what_next_fit_does():
    for rows in (np.random.default_rng(0).random((500, 2)), [[1 / 17, 1 / 19], [1e-17, 0]] * 99):
        assert cg.solve(rows, time_limit=1e-9).covered == cg.run("next-fit", rows).covered
