import json

BASELINES = ["--baseline", 0.9361, "--baseline", 0.9378, "--joint-baseline", 0.9864]


def test_all_methods_give_table_2(cli):
    shown = cli("combine", 0.7304, 0.6492, *BASELINES, "--method", "all").stdout
    assert all(text in shown for text in ("0.4921", "0.6492", "0.5328", "0.5310", "Ara R"))


def test_norms_are_named_when_they_stand_in(cli):
    result = json.loads(cli("combine", 0.7, 0.6, "--age", 45, "--female", 0, "--json").stdout)
    assert result["norms"] == "dsu-2022"
    assert round(result["rows"][0]["utility"], 5) == round(0.42 / 0.891932, 5)


def test_absent_baselines_name_the_options_that_settle_it(cli):
    run = cli("combine", 0.7, 0.6)
    assert run.exit_code == 2
    assert "--age and --female" in run.stderr


def test_both_ways_to_choose_rows_of_norms_apply(cli, tmp_path):
    rows = "".join(f"{a},{b},60,0.{n}\n" for n, (a, b) in enumerate(["NX", "NY", "SX", "SY"], 6))
    (tmp_path / "norms.csv").write_text(f"area,set,age,utility\n{rows}")
    norms = "--norms", tmp_path / "norms.csv"
    chosen = "--where", "area=S", "--read-norms", "where.set=X"
    run = cli("combine", 0.5, 0.6, "--age", 60, "--female", 0.5, *norms, *chosen)
    assert "the population norm, 0.8000" in run.stdout
