"""What tests need from outside the repository. In CI, a missing piece fails instead of skipping."""

import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"


def unavailable(reason):
    if os.environ.get("CI") == "true":
        pytest.fail(reason)
    pytest.skip(reason)


def program(name):
    """Return the path of a program such as Rscript, soffice or chromium."""
    return shutil.which(name) or unavailable(f"{name} is not installed")
