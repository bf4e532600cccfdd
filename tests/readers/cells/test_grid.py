import numpy as np
import pandas as pd
import pytest

from pyutil.readers.cells.grid import factorized

NUMBERS = np.repeat(np.random.default_rng(1).integers(300, size=3000), 20)
GAPS = NUMBERS % 7 == 3


@pytest.mark.parametrize("dtype", ["int64", "Int64", "float64", "string", "category", object, str])
@pytest.mark.parametrize("order", [slice(None), slice(19, None)], ids=["runs", "no first run"])
def test_runs_of_values_are_numbered_as_pandas_numbers_them(dtype, order):
    values = pd.Series(NUMBERS).astype(dtype)
    values = (values if dtype == "int64" else values.mask(GAPS))[order]
    (codes, distinct), (expected, expected_distinct) = factorized(values), pd.factorize(values)
    np.testing.assert_array_equal(codes, expected)
    pd.testing.assert_index_equal(distinct, expected_distinct)
