import numpy as np
import pandas as pd
import pytest

from pyutil.readers.cells.grid import factorized

RANDOM = np.random.default_rng(1).integers(300, size=3000)
RUNS, ROUNDS = np.repeat(RANDOM, 20), np.tile([5, 2, 9, 2, 1], 12_000)
TEXT = ["string", "string[python]", object, str]
KEYS = {
    "runs": RUNS,
    "no first run": RUNS[19:],
    "rounds": ROUNDS,
    "an unfinished round": ROUNDS[:-2],
    "rounds of short runs": np.repeat(ROUNDS, 2),
    "rounds of long runs": np.repeat(ROUNDS[:3000], 20),
    "one run out of its round": np.repeat(np.r_[ROUNDS[:2990], 4, ROUNDS[2991:3000]], 20),
    "one cell out of its round": np.r_[ROUNDS[:-3], 4, ROUNDS[-2:]],
    "rounds with a gap in each": np.tile([5, 3, 1], 20_000),
    "a gap first": np.r_[3, ROUNDS],
    "no value twice": np.arange(60_000),
}


@pytest.mark.parametrize("dtype", ["int64", "Int64", "float64", "category", *TEXT])
@pytest.mark.parametrize("kind", KEYS)
def test_keys_are_numbered_as_pandas_numbers_them(dtype, kind):
    values = pd.Series(KEYS[kind]).astype(dtype)
    values = values if dtype == "int64" else values.mask(KEYS[kind] % 7 == 3)
    (codes, distinct), (expected, expected_distinct) = factorized(values), pd.factorize(values)
    np.testing.assert_array_equal(codes, expected)
    pd.testing.assert_index_equal(distinct, expected_distinct)
