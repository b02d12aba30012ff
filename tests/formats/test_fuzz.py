"""Whatever our readers are given, they answer with a result or with one of our own errors."""

import json
from pathlib import Path
from random import Random

import pytest

import covergame as cg
from covergame.catalog.entries import built_in, parameters_of
from covergame.catalog.make import make_adversary, make_player
from covergame.formats.certificates import parse_certificate
from covergame.formats.records import parse_record
from game.play.match import Match

SAMPLES = Path(__file__).parents[1] / "samples"
ODD = [
    None,
    True,
    -1,
    0,
    1,
    2**31,
    2**63,
    -(10**30),
    10**3000,
    0.5,
    1e308,
    "",
    "1/0",
    "1e999999999",
    [],
    {},
    [[]],
    [None],
    [{}],
]


def places(value):
    keys = value if isinstance(value, dict) else range(len(value))
    for key in list(keys)[:12]:
        yield value, key
        if isinstance(value[key], dict | list):
            yield from places(value[key])


def mutants(data, rng, count):
    for _ in range(count):
        at = rng.randrange(len(data))
        yield data[:at] + rng.choice(
            [b"", b"[" * 9999, bytes([rng.randrange(256)]) + data[at + 1 :]]
        )
        holder, key = rng.choice(list(places(document := json.loads(data))))
        if rng.random() < 0.2:
            del holder[key]
        else:
            holder[key] = rng.choice(ODD)
        yield json.dumps(document).encode()


@pytest.mark.parametrize(
    ("sample", "parse"),
    [("record-v1.json", parse_record), ("certificate-v1.json", parse_certificate)],
)
def test_damaged_files_get_our_own_errors(sample, parse):
    refused = 0
    for data in mutants((SAMPLES / sample).read_bytes(), Random(1), 250):
        try:
            parse(data, "file")
        except (cg.InputError, cg.VerificationError) as error:
            refused += 1
            assert str(error).startswith("file")
    assert refused > 400


def test_garbled_names_get_our_own_errors():
    rng, refused = Random(1), 0
    kinds = {**built_in("player"), **built_in("adversary")}
    values = [
        "0",
        "-1",
        "2",
        "1e-400",
        "1e400",
        "1e30",
        "1/3",
        "nan",
        "(hedge)",
        "(" * 99,
        "x.py",
        "\0",
        "X2",
        "é" * 5000,
    ]
    for _ in range(600):
        name = rng.choice(list(kinds))
        keys = [p.name for p in parameters_of(kinds[name])] or ["k"]
        text = f"{name}:{rng.choice(keys)}={rng.choice(values)}"
        if rng.random() < 0.3:
            at = rng.randrange(len(text))
            text = (
                text[:at]
                + rng.choice([":", "::", ",", "=", ")", "/", ".", ".py", "\0"])
                + text[at:]
            )
        try:
            if name in built_in("player"):
                game = Match(make_player(text), make_adversary("yao:k=2"), 2)
            else:
                game = Match(make_player("next-fit"), make_adversary(text), rng.randint(1, 3))
            game.play(moves=3)
        except cg.InputError:
            refused += 1
    assert 300 < refused < 600
