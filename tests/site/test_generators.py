"""The generated pages leave nothing out."""

import json

import click

import pyutil as pu
from pyutil.cli.main import COMMANDS, main
from tests.site import rules
from tests.site.pages import Page

from _generators import api, benchmarks, markdown  # isort: skip


def test_every_public_name_is_in_the_api_reference(built):
    index = Page(built / api.FOLDER / "index.qmd")
    assert not list(rules.link_faults(index))
    for name in pu.__all__:
        assert f"[`{name}`]" in index.text or f"`pu.{name}`" in index.text


def test_a_name_from_a_new_part_of_the_library_finds_a_page(monkeypatch):
    def novelty():
        pass

    novelty.__module__ = "pyutil.unheard_of"
    monkeypatch.setattr(pu, "__all__", ["novelty"])
    monkeypatch.setattr(pu, "novelty", novelty, raising=False)
    assert api.pages() == {"general": {"novelty": novelty}}


def test_every_command_and_option_is_described(built):
    _, *sections, shared = Page(built / "reference/commands.qmd").markup.split("\n## ")
    assert "`--sheet NAME`\n: " in shared
    assert [section.split()[0] for section in sections] == list(COMMANDS)
    for name, section in zip(COMMANDS, sections, strict=True):
        for option in main.get_command(None, name).params:
            if isinstance(option, click.Option) and not option.hidden:
                assert option.opts[0] in section


def test_markdown_is_escaped_except_in_code():
    assert markdown.escape("--saved, from `fit --save`") == r"\--saved, from `fit --save`"


def test_every_source_and_life_table_is_listed(built):
    text = Page(built / "reference/sources.qmd").markup.replace("\\", "")
    for source in pu.sources().itertuples():
        assert all(fact in text for fact in (source.citation, source.terms, source.provenance))
        assert source.kind != "norms" or f"`{source.name}`" in text
    for row in pu.life_tables().itertuples(index=False):
        assert " | ".join(row) in text


def test_benchmarks_name_absent_peers_and_missed_targets(tmp_path):
    case = {"group": "fit", "ours": 0.02, "unit": "s", "most": 0.1}
    rows = [
        case | {"case": "a", "peer_name": "glm", "peer": 0.1, "ratio": 0.2, "verdict": "MISSED"},
        case | {"case": "b", "peer_name": "R", "peer": None, "verdict": "peer absent"},
    ]
    setting = {"date": "2026-01-01", "hardware": "2 cores", "software": "Python"}
    path = tmp_path / "benchmarks.json"
    path.write_text(json.dumps({**setting, "measurements": rows}))
    text = benchmarks.results(path).replace("&nbsp;", " ")
    assert "**Hardware:** 2 cores\n" in text
    assert "**Absent peers:** R\n- **Missed targets:** a\n" in text
    assert "| a | 20 ms | glm | 0.1 s | 0.2 | ≤ 0.1, **missed** |" in text
    assert "| b | 20 ms | R | absent |" in text
