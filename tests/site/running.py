"""Run a page's examples in one language, in order, in an empty folder."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat.v4 import new_code_cell, new_notebook

from tests.site.pages import written_pages
from tests.site.rules import example_faults
from tests.support import program

from _generators import kernel  # isort: skip

SECONDS = 600


def for_pages_with(language):
    """Repeat a test for each page that has examples in a language."""
    pages = {name: page for name, page in written_pages().items() if page.examples(language)}
    return pytest.mark.parametrize("page", pages.values(), ids=list(pages))


def run_python(page, scratch):
    """Run the cells in a kernel that starts as Quarto's does."""
    blocks = _examples(page, "python")
    notebook = new_notebook(cells=[new_code_cell(block.code) for block in blocks])
    client = NotebookClient(notebook, timeout=SECONDS, kernel_name="python3")
    environment = _environment(kernel.environment(scratch / "ipython"))
    with client.setup_kernel(cwd=_empty_folder(scratch), env=environment):
        for index, (block, cell) in enumerate(zip(blocks, notebook.cells, strict=True)):
            where = f"{page.path.name}, line {block.line}"
            shows_refusal = block.options.get("error", False)
            try:
                client.execute_cell(cell, index)
            except CellExecutionError as error:
                # The kernel leaves out the traceback of a PyutilError, and of nothing else.
                if not shows_refusal or cell.outputs[-1].traceback:
                    _fail(f"{where}: {error.ename}: {error.evalue}\n{error}")
            else:
                if shows_refusal:
                    _fail(f"{where}: the cell has `error: true`, but raised nothing.")
            if any("text/html" in output.get("data", {}) for output in cell.outputs):
                _fail(f"{where}: for bare HTML, Quarto would load scripts from an outside host.")
            if "fig-alt" not in block.options and any(map(_is_picture, cell.outputs)):
                _fail(f"{where}: the cell draws a figure without `fig-alt`.")


def run_r(page, scratch, variables):
    _run_script(page, "r", [program("Rscript")], scratch, variables)


def run_bash(page, scratch):
    _run_script(page, "bash", [program("bash"), "-euo", "pipefail"], scratch, {})


def _run_script(page, language, interpreter, scratch, variables):
    # Each block announces itself, so that a failure can be placed on the page.
    announce = {"r": "message('{}')", "bash": "echo '{}' >&2"}[language]
    script = scratch / "script"
    script.write_text(
        "".join(
            f"{announce.format(f'{page.path.name}, line {block.line}')}\n{block.code}"
            for block in _examples(page, language)
        ),
        encoding="utf-8",
    )
    done = subprocess.run(
        [*interpreter, script],
        cwd=_empty_folder(scratch),
        env=_environment(variables),
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=SECONDS,
    )
    if done.returncode:
        _fail(f"{done.stderr}Exit status {done.returncode}.")


def _examples(page, language):
    """Run nothing from a page that breaks the rules: it might install software."""
    if faults := list(example_faults(page)):
        _fail("\n".join(faults))
    return page.examples(language)


def _empty_folder(scratch):
    (scratch / "work").mkdir()
    return scratch / "work"


def _environment(variables):
    environment = {**os.environ, **variables}
    search_path = [str(Path(sys.executable).parent), environment["PATH"]]
    return {**environment, "PATH": os.pathsep.join(search_path)}


def _is_picture(output):
    return any(kind.startswith("image/") for kind in output.get("data", {}))


def _fail(message):
    pytest.fail(re.sub(r"\x1b\[[\d;]*m", "", message), pytrace=False)
