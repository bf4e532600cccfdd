import pytest

import pyutil as pu
from tests.validation.support import require_r


@pytest.fixture(autouse=True)
def _r():
    require_r()


@pytest.fixture(scope="session")
def trial():
    data = pu.simulated_trial(patients=150)
    return data.assign(weight=10 + data["patient"] % 5)
