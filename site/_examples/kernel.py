"""Prepare the kernel that runs a page's Python cells."""

import sys
import warnings

import numpy as np
import pandas as pd
from IPython import get_ipython
from pandas.api.types import is_numeric_dtype

from pyutil.common.results import has_labels
from pyutil.errors import PyutilError, PyutilWarning


def show_warning(message: Warning, category: type[Warning], *_where: object) -> None:
    """Show pyutil's warnings without a file's path, and fail the page on any other."""
    if not issubclass(category, PyutilWarning):
        raise message
    print(f"{category.__name__}: {message}", file=sys.stderr)


def show_frame(frame: pd.DataFrame) -> str:
    """Show every column in full, and the index only where it says something."""
    if any(frame.index.names) and not any(frame.columns.names):
        # pandas would give the index's name a row of its own.
        frame = frame.reset_index(allow_duplicates=True)
    labelled = has_labels(frame)
    kinds = enumerate(frame.dtypes, start=1 + labelled * frame.index.nlevels)
    # theme.scss sets these columns to the left.
    words = [f"words-{place}" for place, kind in kinds if not is_numeric_dtype(kind)]
    return frame.to_html(index=labelled, max_rows=120, border=0, classes=words)


def prepare() -> None:
    """Set how numbers, tables, figures, warnings and refusals are shown."""
    shell = get_ipython()
    shell.system_raise_on_error = True
    shell.display_formatter.formatters["text/html"].for_type(pd.DataFrame, show_frame)
    shell.run_line_magic("precision", "%.6g")
    np.set_printoptions(precision=4)
    shell.run_line_magic("config", "InlineBackend.figure_formats = ['svg']")
    warnings.showwarning = show_warning
    warnings.simplefilter("always", PyutilWarning)
    # A refusal is shown as its message alone.
    PyutilError._render_traceback_ = lambda _error: []


prepare()
