import pytest

import pyutil as pu
from pyutil.appraisal.names import label_key
from tests.appraisal.files import SMALL, run, write


def test_spelling_does_not_tell_names_apart():
    spellings = ["Progression-free", "progression free", "progression.free", "progression - free"]
    assert len(set(map(label_key, spellings))) == 1


def test_signs_do(tmp_path):
    text = SMALL.replace("states.well", 'states."HIV-"').replace("states.ill", 'states."HIV+"')
    for name, age in (("Age <75", 60), ("Age ≥75", 80)):
        text += f'[subgroups."{name}"]\nage = {age}\nprop_female = 0\n'
        for arm in ("old", "new"):
            text += f'[arms.{arm}.subgroups."{name}"]\nqalys = 1\ncosts = 0\n'
    trace = "hiv+,hiv-\n1,0\n0,0\n"
    result = run(write(tmp_path, text=text, old=trace, new=trace), out=tmp_path, export="heemod")
    assert result.arms["qalys"][0] == pytest.approx(0.4)
    assert list(pu.read_table(tmp_path / "heemod-age_lt_75.csv")) == ["u_HIV_minus", "u_HIV_plus"]
    assert (tmp_path / "heemod-age_ge_75.csv").exists()
    with pytest.raises(pu.InputError, match="Unknown group"):
        result.utility_draws("age 75")
