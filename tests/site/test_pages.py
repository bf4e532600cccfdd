"""Every page keeps the rules, and the site hangs together."""

import re

import pytest
import yaml

import pyutil as pu
from tests.site import rules
from tests.site.pages import SITE, Page, written_pages
from tests.support import ROOT

ENTRIES = re.findall(r"^@\w+\{(.+?),\n(.*?)^\}", (SITE / "references.bib").read_text(), re.M | re.S)
BIBLIOGRAPHY = dict(ENTRIES)


@pytest.mark.parametrize("name", written_pages())
def test_page_keeps_the_rules(name, built):
    # The README's links are followed in the repository, where nothing is generated.
    page = Page((ROOT if name == "README.md" else built.parent) / name)
    faults = [
        *rules.example_faults(page),
        *rules.shell_faults(page),
        *rules.layout_faults(page),
        *rules.link_faults(page),
        *rules.citation_faults(page, BIBLIOGRAPHY),
        *rules.picture_faults(page),
        *(rules.method_faults(page) if page.path.parent.name == "methods" else []),
    ]
    assert not faults, "\n".join(faults)


def test_navigation_lists_every_page_and_no_other(built):
    website = yaml.safe_load((SITE / "_quarto.yml").read_text())["website"]
    in_sidebar = re.findall(r"[\w/-]+\.qmd", str(website["sidebar"]))
    pages = [name.removeprefix("site/") for name in written_pages() if name != "README.md"]
    assert sorted(in_sidebar) == sorted(pages)
    assert "reference/api/*" in str(website["sidebar"])
    for path, anchor in re.findall(r"(\w[\w/-]+\.qmd)(?:#([\w-]+))?", str(website)):
        assert (built / path).exists()
        assert not anchor or anchor in rules.anchors(Page(built / path))


def test_bibliography_keeps_step_with_the_register_of_sources():
    assert len(BIBLIOGRAPHY) == len(ENTRIES)
    for citation, alike in pu.sources().groupby("citation"):
        # A source in parts, such as janssen-2014-uk, is cited by the name of the whole.
        names = {*alike["name"], *(name.rpartition("-")[0] for name in alike["name"])}
        keys = names & set(BIBLIOGRAPHY)
        assert keys, f"references.bib needs an entry for {alike['name'].iloc[0]}."
        for key in keys - {"eq5d"}:  # The register leaves each value set to cite its own study.
            fields = dict(re.findall(r"(\w+) = \{(.*)\},", BIBLIOGRAPHY[key]))
            for name in {"title", "year"} & set(fields):
                assert re.sub("[{}]", "", fields[name]).lower() in citation.lower(), key
            assert re.findall(r"doi:(\S+)\.", citation) in ([], [fields.get("doi")]), key


def test_citation_file_names_this_version():
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == pu.__version__
