import pytest
from hypothesis import given
from hypothesis import strategies as st

import covergame as cg
from covergame.formats.typed import item_text, parse_item, parse_runs


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("1/2, 0.25", 1),
        ("(1 / 2  25%) x 1,000", 1000),
        ("0.5,1/4×3", 3),
        (".5 .25*2", 2),
        ("50 × (1/2, 1/4)", 50),
        ("20 of (0.5, 0.25)", 20),
    ],
)
def test_an_item_can_be_typed_in_several_ways(text, count):
    assert parse_item(text, 2) == (cg.Vector(["1/2", "1/4"]), count)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "has 2 numbers"),
        ("1/2", "this has 1"),
        ("0,9, 0,5", "this has 4"),
        ("2, 0", "x1 is above 1"),
        ("1/0, 1", "divides by zero"),
        ("nan, 1", "not a number"),
        ("1, 1 x 0", "the count must be"),
    ],
)
def test_a_mistyped_item_is_told_why(text, cause):
    with pytest.raises(cg.InputError, match=cause):
        parse_item(text, 2)


@given(
    st.lists(st.fractions(0, 1, max_denominator=5000), min_size=1, max_size=4),
    st.integers(1, 10**6),
)
def test_whatever_we_print_can_be_typed(sizes, count):
    item = cg.Vector(sizes)
    assert parse_item(item_text(item, count), len(sizes)) == (item, count)


def test_several_runs_can_be_typed_on_one_line():
    runs = parse_runs("20 of (1, 0), then 3 of (0, 1)", 2)
    assert runs == [(cg.Vector([1, 0]), 20), (cg.Vector([0, 1]), 3)]
