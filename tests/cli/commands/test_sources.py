import json

import pyutil as pu


def test_every_source_and_life_table_is_listed(cli):
    shown = " ".join(cli("sources").stdout.split())
    for source in pu.sources().itertuples():
        texts = source.name, source.citation, source.terms, source.provenance
        assert all(text in shown for text in texts)
    assert "England 2022-2024 2025-12-10" in shown
    assert len(json.loads(cli("sources", "--json").stdout)["life_tables"]) == 22


def test_the_list_fits_the_terminal(cli, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    assert max(map(len, cli("sources").stdout.splitlines())) <= 80


def test_one_source_comes_with_its_provenance(cli):
    assert "One transcription only" in cli("sources", "eepru-2026").stdout
    assert 'Did you mean "eepru-2026"' in cli("sources", "eepru-2025").stderr
