"""What an example showed is caught, and is put beneath it on the page."""

import base64
from dataclasses import astuple

from tests.site.pages import Page
from tests.site.running import run_examples

from _examples.sessions import Output  # isort: skip
from _examples.weaving import weave  # isort: skip


def page_with(tmp_path, text):
    (tmp_path / "page.qmd").write_text(text)
    return Page(tmp_path / "page.qmd")


def test_r_shows_values_warnings_and_plots_in_order(tmp_path):
    code = (
        "#| fig-alt: A dot.\nx <- 1 + 1\n\n# Two.\nx\n"
        "for (part in c('a', 'b')) cat(part)\nwarning('Careful.')\nplot(x)"
    )
    (shown,) = run_examples(page_with(tmp_path, f"```r\n{code}\n```"), "r").values()
    assert [astuple(output) for output in shown[:-1]] == [
        ("code", "x <- 1 + 1\n\n# Two.\nx"),
        ("text", "[1] 2"),
        ("code", "for (part in c('a', 'b')) cat(part)"),
        ("text", "ab"),
        ("code", "warning('Careful.')"),
        ("warning", "Warning: Careful."),
        ("code", "plot(x)"),
    ]
    assert base64.b64decode(shown[-1].content).startswith(b"\x89PNG")


def test_the_shell_shows_a_refusal_that_the_page_expects(tmp_path):
    code = "#| error: true\npyutil shortfall --age 62 --female 33 --qalys 6"
    ((refusal,),) = run_examples(page_with(tmp_path, f"```bash\n{code}\n```"), "bash").values()
    assert refusal.kind == "refusal"
    assert "33" in refusal.content


def woven(tmp_path, options, *outputs):
    page = page_with(tmp_path, f"Before.\n\n```{{python}}\n{options}f(x)\n```\n\nAfter.\n")
    weave(page.path, {3: list(outputs)})
    return Page(page.path)


def test_results_follow_their_code_and_nothing_is_left_to_run(tmp_path):
    page = woven(tmp_path, "", Output("text", "```\n2"), Output("warning", "Careful."))
    assert [block.code for block in page.blocks] == ["f(x)\n", "```\n2\n", "Careful.\n"]
    assert not any(block.language for block in page.blocks)
    assert page.text.startswith("Before.")
    assert page.text.endswith("After.\n")


def test_a_long_note_is_wrapped_and_a_wide_table_is_not(tmp_path):
    row, note = " ".join(["0.7500"] * 20), " ".join(["A long note."] * 10)
    shown = woven(tmp_path, "", Output("text", f"{row}\n{note}")).blocks[1].source.splitlines()
    assert (shown[0], " ".join(shown[1:]), len(shown)) == (row, note, 3)


def test_options_hide_what_they_name(tmp_path):
    outputs = [Output("text", "2"), Output("warning", "Careful.")]
    left = {
        "include": [],
        "echo": ["2", "Careful."],
        "output": ["f(x)"],
        "warning": ["f(x)", "2"],
    }
    for option, expected in left.items():
        page = woven(tmp_path, f"#| {option}: false\n", *outputs)
        assert [block.source for block in page.blocks] == expected


def test_a_figure_keeps_its_label_caption_and_alt_text(tmp_path):
    options = '#| label: fig-a\n#| fig-cap: A caption.\n#| fig-alt: The "best" dot.\n'
    page = woven(tmp_path, options, Output("svg", "<svg/>"))
    figure = '::: {#fig-a}\n\n![](page-3-1.svg){fig-alt="The \\"best\\" dot."}\n\nA caption.\n\n:::'
    assert figure in page.text
    assert (tmp_path / "page-3-1.svg").read_text() == "<svg/>"
