"""Every public function has an example that runs, and says what its arguments accept."""

import inspect

import pytest

import pyutil as pu
from tests.site import rules
from tests.site.pages import Page

from _examples.running import run  # isort: skip
from _generators import api, languages  # isort: skip

FUNCTIONS = [name for name in pu.__all__ if inspect.isfunction(getattr(pu, name))]


def test_every_public_function_has_an_example_that_calls_it():
    examples = languages.examples("Python")
    lacking = [name for name in FUNCTIONS if f"pu.{name}(" not in examples.get(name, "")]
    assert not lacking, "Add an example for each to site/reference/examples."


def test_every_example_is_on_a_page_and_shows_a_result(built):
    # One kernel serves every page. R CMD check runs the R examples.
    text = "".join(path.read_text() for path in sorted((built / api.FOLDER).glob("*.qmd")))
    (built / "_reference.md").write_text(text)
    page = Page(built / "_reference.md")
    shown = run(page.blocks, "python")
    with_result = {block.source for block in page.examples("python") if shown[block.line]}
    assert with_result == set(languages.examples("Python").values())


def test_r_is_told_of_arguments_in_its_own_terms():
    in_r, in_python = (each.usage(pu.adjust, None) for each in languages.LANGUAGES.values())
    assert "clip = FALSE" in in_r.signature
    assert "clip=False" in in_python.signature
    assert "[Accepts `TRUE` or `FALSE`.]{.accepts}" in in_r.arguments["clip"]
    assert list(in_r.returns) == ["A vector or matrix"]


def test_only_pythons_mapping_becomes_a_named_list_in_r():
    in_r = languages.LANGUAGES["R"].usage
    assert (
        "a named list or vector names them"
        in in_r(pu.shortfall, None).arguments["comparator_qalys"]
    )
    assert "A mapping that predicts" in in_r(pu.published_mapping, None).arguments["value_set"]
    assert 'c("0" = 0.035, "30" = 0.03)' in in_r(pu.discount_schedule, None).arguments["source"]


def test_a_disutility_is_a_formula_only_in_a_regression():
    in_r = languages.LANGUAGES["R"].usage
    assert "Accepts a formula" in in_r(pu.fit_two_part, None).arguments["disutility"]
    assert "Accepts a number" in in_r(pu.adjust_disutility, None).arguments["disutility"]


def test_a_function_is_linked_unless_its_name_is_also_an_argument(built):
    entry = (built / api.FOLDER / "severity.qmd").read_text().split("\n## ")[1]
    assert entry.startswith("shortfall ")
    assert "[`expectancy`](population.qmd#expectancy)" in entry
    assert "[`norms`]" not in entry


@pytest.mark.parametrize("topic", api.TOPICS)
def test_every_argument_says_what_it_accepts(built, topic):
    page = Page(built / api.FOLDER / f"{topic}.qmd")
    assert not list(rules.link_faults(page))
    silent = [line for line in page.text.split("\n\n") if "[]{.accepts}" in line]
    assert not silent, "Annotate these arguments, or give them words in pyutil/bridge/manual.py."
