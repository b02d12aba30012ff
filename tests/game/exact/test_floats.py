"""The short cuts for floats give each one the meaning that the plain rule gives it."""

from fractions import Fraction as F

import numpy as np
import pytest

from game.errors import InputError
from game.exact.float_arrays import printed_digits, simple_denominators
from game.exact.items import Items
from game.exact.vector import Vector

N = 600


def meaning(x):
    """The rule, with none of our code: a simple fraction that rounds to x, or else its print."""
    simple = F(x).limit_denominator(10_000)
    return simple if float(simple) == x else F(repr(x))


def simple(rng):
    q = rng.integers(1, 10_050, N)
    return rng.integers(q + 1) / q


def beside(values, rng):
    return np.clip(values + rng.integers(-3, 4, N) * np.spacing(values), 0, 1)


KINDS = {
    "random": lambda rng: rng.random(N),
    "tiny": lambda rng: 10 ** rng.uniform(-9, 0, N),
    "three digits": lambda rng: rng.random(N).round(3),
    "twelve digits": lambda rng: rng.random(N).round(12),
    "any digits": lambda rng: np.array([round(rng.random(), 1 + i % 17) for i in range(N)]),
    "simple": simple,
    "beside simple": lambda rng: beside(simple(rng), rng),
    "beside powers": lambda rng: beside(rng.choice([2.0, 10.0], N) ** -rng.integers(0, 9, N), rng),
    "binary": lambda rng: rng.integers(2**16, size=N) / 2**16,
    "finer binary": lambda rng: np.ldexp(rng.integers(2**17, size=N), -rng.integers(17, 26, N)),
    "thirds and tenths": lambda rng: rng.choice([1 / 3, 0.1, 0.123456, 0, -0.0, 1], N),
    "mixed": lambda rng: np.where(rng.random(N) < 0.7, rng.random(N), rng.integers(7, size=N) / 6),
}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("d", [1, 3])
def test_a_float_means_the_same_alone_in_a_list_and_in_an_array(kind, d):
    matrix = KINDS[kind](np.random.default_rng(d)).reshape(-1, d)
    right = [tuple(map(meaning, row)) for row in matrix.tolist()]
    one_by_one = Items.of(map(Vector, matrix.tolist()))
    for items in (one_by_one, Items.of(matrix.tolist()), Items.of(np.asfortranarray(matrix))):
        assert list(map(tuple, items)) == right
        grid = items.grid
        assert grid.exact == one_by_one.grid.exact
        assert grid.low.tolist() == [[x * grid.unit // 1 for x in row] for row in right]
        assert grid.high.tolist() == [[-(-x * grid.unit // 1) for x in row] for row in right]


@pytest.mark.parametrize("kind", ["three digits", "twelve digits", "binary", "thirds and tenths"])
def test_short_floats_keep_a_small_denominator(kind):
    assert Items.of(KINDS[kind](np.random.default_rng(0))).grid.exact


def test_sizes_above_1_have_their_printed_digits_and_simple_denominators():
    values = 10 ** np.random.default_rng(0).uniform(0, 9, N)
    for x, digits, places in zip(values.tolist(), *printed_digits(values), strict=True):
        assert F(int(digits), 10 ** int(places)) == F(repr(x))
    values = np.array([1000 / 3, 333.333333333333, np.pi, 7, np.nan])
    assert simple_denominators(values).tolist() == [3, 0, 0, 1, 0]
    assert simple_denominators(values, 1e-13).tolist() == [3, 3, 0, 1, 0]


@pytest.mark.parametrize(("bad", "why"), [(np.nan, "finite"), (-1e-300, "below"), (1.01, "above")])
def test_a_bad_value_in_a_long_array_is_named(bad, why):
    matrix = np.random.default_rng(0).random((200, 2))
    matrix[150, 1] = bad
    with pytest.raises(InputError, match=f"item 150: .*{why}"):
        Items.of(matrix)


@pytest.mark.parametrize("den", [10**9, 10**19, 10**30, 10**32])
def test_numerators_may_be_given_as_products(den):
    half = 10 ** (len(str(den)) // 2)
    numerators, factors = np.array([[0, 1], [half - 1, half]]), np.array([7, den // half])
    assert Items.over(numerators, den, factors) == [
        Vector([0, F(1, half)]),
        Vector([F(7 * (half - 1), den), 1]),
    ]
    for wrong in (half + 1, -1):
        with pytest.raises(InputError, match="outside"):
            Items.over(np.array([[0, wrong]]), den, factors)
