import pytest
from click.testing import CliRunner
from hypothesis import settings

from pyutil.cli.main import main
from tests.support import SHARED, unavailable

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder of outside data, which is not part of the repository."""
    if not SHARED.is_dir():
        unavailable("the outside data in ../shared is absent")
    return SHARED


@pytest.fixture
def cli():
    """Run a pyutil command; the result has exit_code, stdout and stderr."""

    def run(*arguments, stdin=None):
        return CliRunner().invoke(main, map(str, arguments), input=stdin, catch_exceptions=False)

    return run
