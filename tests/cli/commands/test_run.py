import json
import os
import shlex
import subprocess
import sys

import pytest

from tests.appraisal.files import run, write


def test_init_prints_the_command_that_runs_its_example(cli, tmp_path):
    suggested = shlex.split(cli("init", tmp_path / "my study").stdout.splitlines()[-1])
    shown = cli(*suggested[1:])
    assert "severity weight is 1.2" in " ".join(shown.stdout.split())
    assert max(len(line) for line in shown.stdout.splitlines() if str(tmp_path) not in line) <= 80
    assert "near the cut-off" in shown.stderr
    written = {path.name for path in (tmp_path / "my study/results").iterdir()}
    assert written == {"report.html", "report.docx", "workbook.xlsx", "results.json", "draws.csv"}


@pytest.mark.parametrize("is_terminal", [True, False])
def test_messages_fit_a_terminal_and_stay_on_one_line_in_a_log(
    cli, tmp_path, monkeypatch, is_terminal
):
    monkeypatch.setenv("COLUMNS", "50")
    monkeypatch.setattr("click.testing._NamedTextIOWrapper.isatty", lambda _: is_terminal)
    monkeypatch.chdir(tmp_path)
    for change, said in {"mean = 0.99": "above the general", "maen = 1": "no such key"}.items():
        shown = cli("run", write(tmp_path, ("mean = 0.8\nstd_error = 0.02", change)).name)
        assert said in " ".join(shown.stderr.split())
        lines = [line for line in shown.stderr.splitlines() if "Evaluating" not in line]
        assert (max(map(len, lines)) <= 50) == is_terminal


def test_help_cuts_no_summary_short(cli):
    assert "..." not in cli("--help").stdout.partition("Commands")[2]


def test_json_is_the_python_result(cli, tmp_path):
    path = write(tmp_path)
    assert json.loads(cli("run", path, "--json").stdout) == run(path).to_dict()


def test_a_mistake_exits_2_and_writes_nothing(cli, tmp_path):
    shown = cli("run", write(tmp_path, ("mean = 0.8", "maen = 0.8")), "--out", tmp_path / "out")
    assert (shown.exit_code, shown.stdout) == (2, "")
    assert 'states.well.maen: There is no such key. Did you mean "mean"?' in shown.stderr
    assert not (tmp_path / "out").exists()


def test_a_terminal_that_lacks_a_character_still_gets_the_result(tmp_path):
    path = write(tmp_path, ("format = 1", 'format = 1\ntitle = "Age ≥ 45"'))
    command = [sys.executable, "-m", "pyutil", "run", path]
    shown = subprocess.check_output(command, env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert b"severity weight is" in shown
