"""What tests need from outside the repository. In CI, a missing piece fails instead of skipping."""

import os
import shutil
import subprocess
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


def converted(path, kind):
    """Open a workbook in LibreOffice, and return the path of what it saves as `kind`."""
    profile, out = path.parent / "profile", path.parent / "converted"
    options = [f"-env:UserInstallation={profile.as_uri()}", "--headless", "--convert-to", kind]
    subprocess.run([program("soffice"), *options, "--outdir", out, path], check=True)
    return out / f"{path.stem}.{kind}"
