import json
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import pyutil as pu
from tests.appraisal.files import FORMAT_1, run, setting, write


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_another_process_writes_the_same_bytes(example, tmp_path):
    command = [sys.executable, "-m", "pyutil", "run", example[0], "--out", tmp_path]
    subprocess.run(command, check=True, capture_output=True)
    for name in ("draws.csv", "results.json", "report.html"):
        assert (tmp_path / name).read_bytes() == (example[0] / "out" / name).read_bytes()


def test_the_files_hold_the_result_unrounded(example):
    folder, result = example
    saved = json.loads((folder / "out/results.json").read_text())
    assert saved["comparisons"][0]["icer"] == result.comparisons["icer"][0]
    assert (saved["format"], saved["settings"]["norms"]) == (1, "dsu-2022")
    pd.testing.assert_frame_equal(
        pu.read_table(folder / "out/draws.csv"), result.draws, rtol=0, atol=0
    )


def test_hesims_table_is_a_full_grid_in_order(tmp_path):
    # Enough draws and cycles to be written in several blocks.
    changes = setting("horizon = 50"), ("draws = 20", "draws = 1400")
    result = run(write(tmp_path, *changes), out=tmp_path / "out", export="hesim")
    table = pd.read_csv(tmp_path / "out/hesim.csv")
    grid = pd.MultiIndex.from_product([range(1, 1401), [1, 2], np.arange(50.0)])
    assert list(table) == ["sample", "state_id", "time_start", "value"]
    assert pd.MultiIndex.from_frame(table.iloc[:, :3]).equals(grid)
    last = table.query("sample == 1400 and state_id == 2")["value"]
    men = {"ref_age": 45, "ref_prop_female": 0, "prop_female": 0}
    drawn = result.draws["utility: ill"].iloc[-1]
    np.testing.assert_allclose(last, pu.adjust(drawn, age=np.arange(45, 95), **men))


def test_the_other_tools_shapes(tmp_path):
    result = run(FORMAT_1, out=tmp_path, export=["heemod", "dampack", "BCEA", "hesim"])
    draws = result.draws.query("group == 'older'").reset_index()
    heemod, dampack, effects, costs, states = (
        pd.read_csv(tmp_path / f"{name}-older.csv")
        for name in ("heemod", "dampack", "bcea_effects", "bcea_costs", "hesim_states")
    )
    names = ["u_mild", "u_diabetes", "u_heart_attack", "u_both", "u_mild_with_diabetes", "du_rash"]
    assert (list(heemod), list(dampack)) == (names, ["nsamp", *names])
    assert list(dampack["nsamp"]) == list(range(1, 51))
    np.testing.assert_allclose(heemod["u_both"], draws["utility: both"])
    np.testing.assert_allclose(effects, draws[["QALYs: usual", "QALYs: new"]])
    assert costs.drop_duplicates().to_dict("list") == {"usual": [1000], "new": [500]}
    assert list(states["state_name"]) == ["mild", "both", "mild with diabetes"]


def test_an_export_keeps_names_in_any_alphabet_in_a_form_that_r_takes(tmp_path):
    states = {name: {"mean": 0.7, "std_error": 0.01} for name in ("75 mg/m²", "ремиссия", "sévère")}
    keys = {"population": {"age": 60, "prop_female": 0.5}, "settings": {"adjustment": "none"}}
    run(keys | {"states": states}, out=tmp_path, export="heemod")
    assert list(pd.read_csv(tmp_path / "heemod.csv")) == ["u_75_mg_m2", "u_ремиссия", "u_sévère"]


@pytest.mark.parametrize("writer", ["workbook.write_workbook", "charts.drawing.as_png"])
def test_a_failed_run_leaves_earlier_outputs_whole(tmp_path, monkeypatch, writer):
    out = tmp_path / "out"
    run(write(tmp_path), out=out)
    before = contents(out)

    def disk_full(*_):
        raise OSError(28, "No space left on device", "a file")

    monkeypatch.setattr(f"pyutil.reports.{writer}", disk_full)
    with pytest.raises(pu.InputError, match="No space left"):
        run(write(tmp_path, ("mean = 0.8", "mean = 0.7")), out=out)
    assert contents(out) == before


def test_no_input_is_overwritten(tmp_path):
    path = write(tmp_path, ("new.csv", "draws.csv"), draws="well,ill\n1,0\n0,0\n")
    before = contents(tmp_path)
    with pytest.raises(pu.InputError, match=r"draws\.csv is an input"):
        run(path, out=tmp_path)
    with pytest.raises(pu.InputError, match="already holds"):
        pu.init_appraisal(tmp_path)
    assert contents(tmp_path) == before


def test_an_earlier_runs_export_is_pointed_out_and_progress_reaches_the_end(tmp_path):
    path, steps = write(tmp_path, ("mean = 0.4", "mean = 0.7")), []
    run(path, out=tmp_path, export="heemod")
    with pytest.warns(pu.PyutilWarning, match='still holds "heemod.csv"'):
        pu.run_appraisal(
            path, out=tmp_path, progress=lambda done, total: steps.append(done / total)
        )
    assert steps == sorted(steps)
    assert steps[0] < steps[-1] == 1
