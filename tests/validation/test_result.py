import re

import pyutil as pu
from tests.validation.support import spoil


def verdicts(page):
    return re.findall(r'<td class="verdict">(.*?)</td>', page)


def test_the_page_tells_what_passed_from_what_was_not_run():
    result = pu.validate(methods=["mcnamara", "comorbidity", "draws"])
    page = result.to_html()
    assert verdicts(page) == ["not run"] * 5 + ["passed"] * 4
    assert "agree in every check that was run" in page
    assert page.count("Give a checkout of bitowaqr/shortfall") == 1
    assert re.findall(r'<td class="origin">(.*?)</td>', page)[5:7] == [
        "own reference",
        "third party",
    ]
    assert f"R {result.r_versions['R']}" in page
    assert "appendix_1 &lt;- function" in page
    assert not re.search(r"<script|<link|\bsrc=", page)


def test_the_page_of_a_failure_says_so(monkeypatch):
    spoil(monkeypatch, "tto_value")
    page = pu.validate(methods="worse-than-dead").to_html()
    assert verdicts(page) == ["failed", "passed"]
    assert "Validation failed" in page
    assert "agree in every check" not in page


def test_a_users_names_are_escaped(trial):
    page = pu.validate("utility ~ `<b>age`", trial.rename(columns={"age": "<b>age"})).to_html()
    assert "&lt;b&gt;age" in page
    assert "<b>" not in page
