"""What is installed, rather than the checkout, runs the main job."""

import os
import shutil
import subprocess
import sys
import zipfile

import pytest

from tests.support import ROOT, program


def call(*command, **options):
    return subprocess.run(command, check=True, capture_output=True, text=True, **options).stdout


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    folder = tmp_path_factory.mktemp("source")
    shutil.copytree(
        ROOT / "pyutil", folder / "pyutil", ignore=shutil.ignore_patterns("__pycache__")
    )
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, folder)
    return folder


def wheel(source):
    call(sys.executable, "-m", "build", "--wheel", "--no-isolation", source)
    (built,) = (source / "dist").iterdir()
    package = {path.relative_to(source).as_posix() for path in source.glob("pyutil/**/*.*")}
    assert package <= set(zipfile.ZipFile(built).namelist())
    return built


def git_url(source):
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
    for arguments in (["init"], ["add", "."], [*identity, "commit", "--message", "Package"]):
        call(program("git"), *arguments, cwd=source)
    return f"git+{source.as_uri()}"


@pytest.mark.parametrize("form", [wheel, git_url])
def test_it_installs_and_runs_outside_the_checkout(source, tmp_path, form):
    target = tmp_path / "installed"
    offline = ["--no-deps", "--no-build-isolation", "--no-index"]
    call(sys.executable, "-m", "pip", "install", *offline, "--target", target, form(source))
    outside = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(target)}}
    where = call(sys.executable, "-c", "import pyutil; print(pyutil.__file__)", **outside)
    assert where.startswith(str(target))
    call(target / "bin/pyutil", "init", "demo", **outside)
    call(target / "bin/pyutil", "run", "demo/appraisal.toml", "--out", "out", **outside)
    assert "severity weight is 1.2" in (tmp_path / "out/report.html").read_text(encoding="utf-8")


def test_the_shortfall_command_loads_no_heavy_library():
    arguments = ["shortfall", "--age", "62", "--female", "33%", "--qalys", "6"]
    command = [sys.executable, "-X", "importtime", "-m", "pyutil", *arguments]
    lines = subprocess.run(command, check=True, capture_output=True, text=True).stderr.splitlines()
    loaded = {line.rpartition("|")[2].strip() for line in lines}
    assert "pandas" in loaded
    assert not loaded & {"scipy", "matplotlib", "pydantic", "python_calamine", "xlsxwriter", "rpy2"}
