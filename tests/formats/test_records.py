import json
import os
from pathlib import Path

import pytest
from hypothesis import given
from oracles import any_lists

import covergame as cg

SAMPLE = Path(__file__).parents[1] / "samples" / "record-v1.json"


def facts(record):
    phases = [(phase.name, phase.end) for phase in record.phases]
    return record.summary(), list(record.items), list(record.moves), record.witness.bins, phases


@given(any_lists())
def test_a_record_comes_back_as_it_was_saved(tmp_path_factory, rows):
    path = tmp_path_factory.getbasetemp() / "round-trip.json"
    cg.save(record := cg.run("partition", cg.FixedList(rows * 4), effort=0), path)
    assert facts(cg.load(path)) == facts(record)


@pytest.mark.parametrize("adversary", ["uniform:n=300", "planted:n=99", "dust:k=2,m=3", "yao:k=9"])
def test_built_in_games_come_back_as_they_were_saved(tmp_path, adversary):
    cg.save(record := cg.run("hedge", adversary, d=3), tmp_path / "g.json")
    assert facts(cg.load(tmp_path / "g.json")) == facts(record)


def test_a_version_1_record_opens_whole():
    record = cg.load(SAMPLE)
    assert (record.player, record.adversary, record.ending) == (
        "partition",
        "lower-bound:k=3",
        "X2",
    )
    assert (len(record.items), record.covered, record.opt_lower, record.opt_upper) == (
        36,
        5,
        18,
        18,
    )
    assert [(p.name, p.end, len(p.witness)) for p in record.phases] == [
        ("X1", 18, 6),
        ("X2", 36, 18),
    ]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_reformatting_a_record_does_not_alter_it(tmp_path, encoding):
    document = dict(reversed(json.loads(SAMPLE.read_text()).items()))
    (tmp_path / "g.json").write_text(json.dumps(document, indent=2), encoding, newline="\r\n")
    assert cg.load(tmp_path / "g.json").covered == 5
    assert cg.run("partition", tmp_path / "g.json").covered == 5


@pytest.mark.parametrize(
    ("edit", "status", "message"),
    [
        (lambda r: r.update(covered=6), 1, "claims 6 covered"),
        (lambda r: r.update(opt_lower=19), 1, "claims OPT ≥ 19"),
        (lambda r: r.update(opt_upper=17), 1, "claims OPT ≤ 17"),
        (lambda r: r.update(opt_upper=19), 1, "items give 18"),
        (lambda r: r.update(proof="trust me"), 1, "unknown proof"),
        (lambda r: r.update(moves=[0] * 36), 1, "its moves cover 1"),
        (lambda r: r["moves"].__setitem__(3, 9), 1, "illegal move 4"),
        (lambda r: r["moves"].__setitem__(35, 0), 1, "altered"),
        (lambda r: r["moves"].pop(), 1, "35 moves"),
        (lambda r: r["phases"][0]["witness"].__setitem__(0, -1), 1, "'X1': bin 0 of the witness"),
        (lambda r: r["phases"][1]["witness"].__setitem__(0, 10**30), 1, "outside"),
        (lambda r: r["phases"].pop(), 1, "stop short"),
        (lambda r: r.update(player="me"), 1, "altered"),
        (lambda r: r.update(version=2), 2, "newer covergame"),
        (lambda r: r.pop("moves"), 2, "'moves' is missing"),
        (lambda r: r["items"][0].update(repeat=10**12), 2, "too large"),
        (lambda r: r["items"][0].update(denominator=1), 2, "outside [0,1]"),
    ],
)
def test_verify_rejects_an_altered_record(cli, edit, status, message):
    edit(document := json.loads(SAMPLE.read_text()))
    Path("g.json").write_text(json.dumps(document))
    result = cli("verify", "g.json")
    assert (result.status, result.out) == (status, "")
    assert message in result.err


def test_verify_names_a_solvers_bound_as_unchecked(cli):
    from dataclasses import replace

    record = cg.run("next-fit", cg.FixedList([[0.1], [0.1], [0.7], [0.7], [0.7]]))
    cg.save(replace(record, solver_upper=1), "g.json")
    assert "not checked: OPT ≤ 1" in cli("verify", "g.json").out


def test_a_failed_save_leaves_the_old_file_whole(cli, monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    Path("g.json").write_text("precious")
    monkeypatch.setattr(os, "fsync", full_disk)
    result = cli("run", "next-fit", "yao", "--save", "g.json")
    assert (result.status, result.err) == (
        2,
        "covergame: cannot write g.json: no space left on device\n",
    )
    assert [(p.name, p.read_text()) for p in Path().iterdir()] == [("g.json", "precious")]
