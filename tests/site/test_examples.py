"""Every Python and shell example runs, on every page and in the README."""

from tests.site.running import for_pages_with, run_bash, run_python


@for_pages_with("python")
def test_python_examples(page, tmp_path):
    run_python(page, tmp_path)


@for_pages_with("bash")
def test_shell_examples(page, tmp_path):
    run_bash(page, tmp_path)
