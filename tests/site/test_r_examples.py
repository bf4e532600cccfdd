"""Every R example runs, on every page and in the README."""

from tests.r_support import r_environment  # noqa: F401
from tests.site.running import for_pages_with, run_r


@for_pages_with("r")
def test_r_examples(page, tmp_path, r_environment):  # noqa: F811
    run_r(page, tmp_path, r_environment)
