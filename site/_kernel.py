"""Prepare the kernel that runs a page's cells, under Quarto and under the tests alike."""

import os
import sys
import tempfile
import warnings
from pathlib import Path

import pandas as pd
from IPython import get_ipython

from pyutil.errors import PyutilError, PyutilWarning
from pyutil.results import has_labels

SITE = Path(__file__).resolve().parent
scratch = tempfile.TemporaryDirectory()


def leave_the_checkout(_cell: object) -> None:
    """Work in an empty folder. Quarto moves to the page's own folder after the kernel starts."""
    if Path.cwd().is_relative_to(SITE):
        os.chdir(scratch.name)


def show_warning(message: Warning, category: type[Warning], *_where: object) -> None:
    """Show pyutil's warnings without a file's path, and fail the page on any other."""
    if not issubclass(category, PyutilWarning):
        raise message
    print(f"{category.__name__}: {message}", file=sys.stderr)


def show_frame(frame: pd.DataFrame) -> str:
    """Show every column in full, and the index only where it says something."""
    return frame.to_html(index=has_labels(frame), max_rows=120, border=0)


def prepare() -> None:
    """Set the folder, the search path and the displays."""
    shell = get_ipython()
    shell.events.register("pre_run_cell", leave_the_checkout)
    os.environ["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    shell.system_raise_on_error = True
    shell.display_formatter.formatters["text/html"].for_type(pd.DataFrame, show_frame)
    warnings.showwarning = show_warning
    warnings.simplefilter("always", PyutilWarning)
    PyutilError._render_traceback_ = lambda error: [f"{type(error).__name__}: {error}"]


prepare()
