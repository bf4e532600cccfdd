"""List the sources, the life tables and pyutil's own citation."""

import pandas as pd

import pyutil as pu
from _generators.markdown import escape, paragraphs, table

HEADINGS = {
    "life table": "Life tables",
    "norms": "Population norms",
    "rules": "Rules of severity",
    "discounting": "Discount schedules",
    "instrument": "Instruments",
    "mapping": "Mappings",
    "model": "Published models",
    "method": "Methods",
}


def register() -> str:
    """Return a section for each kind of source, with an entry for each publication."""
    parts = []
    kinds = dict(list(pu.sources().fillna({"value_set": ""}).groupby("kind")))
    for kind in sorted(kinds, key=list(HEADINGS).index):
        sources = kinds[kind]
        parts.append(f"## {HEADINGS[kind]}")
        # Sets that share a publication and a copy, such as one table's countries, stand together.
        entries = [
            alike for _, alike in sources.groupby(["citation", "terms", "provenance"], sort=False)
        ]
        if kind == "norms":
            parts.append(_norms(entries))
        parts += map(_entry, entries)
        if kind == "life table":
            parts.append(_life_tables())
    return paragraphs(*parts)


def citation() -> str:
    """Return the reference for this version."""
    return paragraphs(
        "> The pyutil developers. pyutil: health state utility values for health technology "
        f"assessment. Version {pu.__version__}."
    )


def _entry(alike: pd.DataFrame) -> str:
    first = alike.iloc[0]
    facts = {"Terms": first.terms, "Origin and checks": first.provenance}
    heading = escape(first.title)
    if len(alike) > 1:
        heading = f"{HEADINGS[first.kind]} of {escape(first.citation.split()[0])} and colleagues"
    lines = [f"- **{name}:** {escape(text)}" for name, text in facts.items() if text]
    return paragraphs(
        f"### {heading} {{#{first['name']}}}", escape(first.citation), "\n".join(lines)
    )


def _norms(entries: list[pd.DataFrame]) -> str:
    rows = [
        (f"[`{row.name}`](#{alike['name'].iloc[0]})", escape(row.value_set), f"{row.floor:.3f}")
        for alike in entries
        for row in alike.itertuples()
    ]
    return table(["Name", "Value set", "Floor"], rows, "llr")


def _life_tables() -> str:
    return paragraphs(
        "`life_table(country, period, release)` takes any row below. The first is the default.",
        table(["Country", "Period", "Release"], pu.life_tables().itertuples(index=False)),
    )
