"""Our use of HiGHS and a user's do not disturb each other, and no failure goes unseen."""

from concurrent.futures import ThreadPoolExecutor

import highspy
import pytest

import covergame as cg
from game.optimum.solver import highs
from game.optimum.solver.cover_program import CoverProgram


def users_own_run(threads):
    model = highspy.Highs()
    model.silent()
    model.setOptionValue("threads", threads)
    model.maximize(model.addVariable(0, 1))
    return model.getModelStatus()


def opt_that_needs_highs():
    record = cg.run("next-fit", "uniform:n=30", d=3, effort=10)
    return record.opt_lower, record.opt_upper


@pytest.mark.parametrize("threads", [0, 2])
@pytest.mark.parametrize("user_first", [True, False])
def test_a_user_may_run_highs_before_and_after_us_with_any_thread_count(threads, user_first):
    def session():
        if user_first:
            assert users_own_run(threads) == highspy.HighsModelStatus.kOptimal
        assert opt_that_needs_highs() == (11, 11)
        assert users_own_run(threads) == highspy.HighsModelStatus.kOptimal

    with ThreadPoolExecutor(1) as thread:  # to HiGHS, a new thread is as good as a new process
        thread.submit(session).result()


def test_a_refused_option_and_an_unexpected_status_are_errors():
    with pytest.raises(highs.HighsError, match="set the option no_such"):
        highs.new_model(no_such=1)
    model = highs.new_model()
    model.addConstr(model.addVariable(0, 1) >= 2)
    with pytest.raises(highs.HighsError, match="Infeasible"):
        highs.solve(model)
    infeasible = highspy.HighsModelStatus.kInfeasible
    assert highs.solve(model, infeasible) == infeasible


def test_a_failure_of_highs_is_reported_and_the_bounds_so_far_are_kept(monkeypatch):
    def fail(self):
        raise highs.HighsError("the solver HiGHS failed to run")

    monkeypatch.setattr(CoverProgram, "relax", fail)
    with pytest.warns(UserWarning, match="HiGHS failed to run"):
        record = cg.run("next-fit", "uniform:n=30", d=3, effort=2)
    assert (record.opt_lower, record.opt_upper) == (11, 12)
