"""The checks on pages can fail."""

import pytest

from tests.site import rules
from tests.site.pages import SITE, Page
from tests.site.running import run_bash, run_python, run_r

FRONT_MATTER = "---\ntitle: A page\ndescription: For a test.\n---\n\n"
MARK = "<!-- not run: it installs software -->\n"
FAILS = pytest.fail.Exception


def fenced(language, *blocks):
    return "".join(f"```{language}\n{code}\n```\n\n" for code in blocks)


@pytest.fixture
def page_of(tmp_path):
    def write(text, name="page.qmd"):
        (tmp_path / name).write_text(FRONT_MATTER + text)
        return Page(tmp_path / name)

    return write


def test_a_wrong_number_fails_at_its_line(page_of, tmp_path):
    cells = [
        "import os, pyutil as pu\nassert not os.listdir()",
        "#| error: true\npu.qale(age=62, prop_female=33)",
        "#| include: false\nassert round(pu.qale(age=62, prop_female=0.33), 2) == 11.97",
    ]
    with pytest.raises(FAILS, match=r"(?s)page.qmd, line 16.*AssertionError"):
        run_python(page_of(fenced("{python}", *cells)), tmp_path)


def test_cells_leave_the_folder_that_quarto_puts_them_in(page_of, tmp_path):
    cells = [f"import os\nos.chdir({str(SITE)!r})", "assert not os.listdir()"]
    run_python(page_of(fenced("{python}", *cells)), tmp_path)


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("#| error: true\nassert 1 == 2", "AssertionError"),
        ("#| error: true\n1", "raised nothing"),
        ("import numpy\nnumpy.log(0)", "RuntimeWarning"),
        ("display({'text/html': '<p>'}, raw=True)", "outside host"),
        ("import matplotlib.pyplot as plt\nplt.plot([1]);", "without `fig-alt`"),
    ],
)
def test_a_cell_cannot_go_wrong_quietly(page_of, tmp_path, cell, message):
    with pytest.raises(FAILS, match=message):
        run_python(page_of(fenced("{python}", cell)), tmp_path)


def test_a_wrong_number_in_r_fails(page_of, tmp_path):
    with pytest.raises(FAILS, match=r"line 10\nError: x == 3"):
        run_r(page_of(fenced("r", "x <- 2", "stopifnot(x == 3)")), tmp_path, {})


def test_a_refused_command_fails_even_inside_a_pipe(page_of, tmp_path):
    page = page_of(fenced("bash", "pyutil shortfal \\\n  --age 62 | cat\necho done"))
    with pytest.raises(FAILS, match="Exit status 2"):
        run_bash(page, tmp_path)


def test_a_page_that_breaks_the_rules_is_not_run(page_of, tmp_path):
    with pytest.raises(FAILS, match="sets software up"):
        run_bash(page_of(fenced("bash", "make --version")), tmp_path)


def all_faults(page):
    return [
        *rules.example_faults(page),
        *rules.layout_faults(page),
        *rules.link_faults(page),
        *rules.citation_faults(page, {"tsd23"}),
        *rules.picture_faults(page),
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[a](gone.qmd)", "leads to no file"),
        ("[a\nb](page.qmd#gone)", "leads to no anchor"),
        ("## Old {#new}\n\n[a](#old)", "leads to no anchor"),
        ("[a][b]\n\n[b]: gone.qmd", "leads to no file"),
        (fenced("{=html}", '<script src="gone.js"></script>'), "leads to no file"),
        ("[@tsd24]", "@tsd24 refers to nothing"),
        ("See @fig-gone.", "@fig-gone refers to nothing"),
        (fenced("{python}", "#| fig-cap: After @tsd24."), "@tsd24 refers to nothing"),
        ("![A caption](page.qmd)", "no alt text"),
        ('<img src="page.qmd">', "no alt text"),
        ("It is `{python} 1 + 1`.", "inline expression"),
        (fenced("{python}", "#| eval: false\n1"), "`eval` is refused"),
        (fenced("python", "1"), "no test runs ```python"),
        (fenced("sh", "pyutil sources"), "no test runs ```sh"),
        (fenced("bash", ".venv/bin/pip install ."), "sets software up"),
        (fenced("r", 'install.packages("r-bridge")'), "sets software up"),
        (MARK + fenced("bash", "pip install .\npyutil sources"), "may not be marked"),
    ],
)
def test_a_fault_is_found(page_of, text, message):
    (fault,) = all_faults(page_of(text))
    assert message in fault


def test_a_sound_page_has_no_fault(page_of):
    page_of("## 2. What's `new` in 5L?\n\n## Use\n\n## Use\n", "other.qmd")
    page = page_of(
        "[a](other.qmd#whats-new-in-5l), [b](other.qmd#use-1), `x[0](y)` and [@tsd23, p. 2].\n\n"
        "$$a[b](c)$$ {#eq-a}\n\nSee @eq-a and @fig-b.\n\n"
        + fenced("{python}", "#| label: fig-b\nu @ v")
        + MARK
        + fenced("bash", "pip install .")
    )
    assert not all_faults(page)
    assert not page.examples("bash")


def test_a_method_page_needs_assertions_and_both_tabs(page_of):
    tabs = f"::: {{.panel-tabset}}\n## Python\n{fenced('{python}', 'assert True')}:::\n"
    assert len(list(rules.method_faults(page_of(tabs)))) == 3
