"""Sort every public name into a page of the API reference."""

import inspect
import shutil
from collections import defaultdict
from pathlib import Path
from typing import Any, NamedTuple

import pyutil
from _generators.docstrings import Links, document
from _generators.markdown import paragraphs, table
from pyutil.regression.core.model import UtilityModel

FOLDER = "reference/api"


class Topic(NamedTuple):
    """A page of the reference."""

    title: str
    #: The parts of the library that it covers.
    parts: list[str]
    #: The functions that most readers want, which come first.
    chief: list[str]


#: In the order of an analysis.
TOPICS = {
    "data": Topic(
        "Files and sources",
        ["readers", "storage", "tables", "trials.simulated"],
        ["read_table", "write_table"],
    ),
    "instruments": Topic("The EQ-5D", ["instruments"], ["score_eq5d", "describe_eq5d"]),
    "mapping": Topic(
        "Mapping",
        ["instruments.mapping", "instruments.qlq_c30"],
        ["map_eq5d", "map_eq5d_mean", "published_mapping"],
    ),
    "valuation": Topic(
        "The AQoL and time trade-off",
        ["instruments.aqol", "instruments.tto"],
        ["score_aqol", "tto_value", "bound_negative", "unbound_negative"],
    ),
    "regression": Topic(
        "Regression models",
        ["regression", "storage.models"],
        ["fit_mixed", "fit_mmrm", "fit_linear", "fit_gee", "fit_two_part", "fit_aldvmm"],
    ),
    "trials": Topic("QALYs in a trial", ["trials"], ["patient_qalys", "qaly_difference"]),
    "draws": Topic(
        "Pooling and draws", ["draws", "regression.pooling"], ["pool_utilities", "draw_utility"]
    ),
    "population": Topic(
        "Life tables, norms and discounting",
        [
            "population",
            "common.discounting",
            "readers.layouts.life_tables",
            "readers.layouts.norms",
        ],
        ["qale", "expectancy", "life_expectancy"],
    ),
    "adjustment": Topic("Adjustment and comorbidities", ["adjustment", "comorbidity"], []),
    "severity": Topic(
        "Severity",
        ["severity", "readers.layouts.rules"],
        ["shortfall", "shortfall_by_norms", "severity_weight", "weight_qalys", "severity_rules"],
    ),
    "appraisal": Topic("Appraisals", ["appraisal", "workflow"], ["run_appraisal"]),
    "figures": Topic(
        "Figures", ["reports"], ["plot_appraisal", "plot_shortfall", "plot_cut_offs", "plot_plane"]
    ),
    # This page also takes any part that is not listed above, so that no name can be left out.
    "general": Topic("Validation and errors", [], []),
}

INTRODUCTION = """\
Every example follows `library(pyutil)` in R, or `import pyutil as pu` in Python. Every result has
`describe()` for the data and conventions behind it, `citations()`, `to_dict()` for plain data, and
`to_frame()` for a table, which in R is `as.data.frame()`. Python gives the installed version as
`pu.__version__`.

Every regression model has the methods [`means`](regression.qmd#UtilityModel.means),
[`contrasts`](regression.qmd#UtilityModel.contrasts) and [`draw`](regression.qmd#UtilityModel.draw).
R also has [functions for heemod, hesim and your own regressions](../../how-to/export.qmd)."""


def pages() -> dict[str, dict[str, Any]]:
    """Return the public objects on each page, by name: the chief first, and the classes last."""
    chief = [name for topic in TOPICS.values() for name in topic.chief if name in pyutil.__all__]
    found: dict[str, dict[str, Any]] = defaultdict(dict)
    for name in [*chief, *sorted(set(pyutil.__all__) - {"__version__"}, key=str.swapcase)]:
        item = getattr(pyutil, name)
        found[_home(item)][name] = item
    return {page: found[page] for page in TOPICS if page in found}


def _home(item: Any) -> str:
    """Choose the page that names the innermost part of the library that holds an object."""
    homes = {part: page for page, topic in TOPICS.items() for part in topic.parts}
    holders = [part for part in homes if f"{item.__module__}.".startswith(f"pyutil.{part}.")]
    return homes[max(holders, key=len)] if holders else "general"


def index(links: Links) -> str:
    """Return the page that lists every name."""
    parts = [_front_matter("All functions", 0), INTRODUCTION]
    for page, items in pages().items():
        linked = {f"[`{name}`]({links[name]})": item for name, item in items.items()}
        rows = [
            (link, item.__doc__.partition("\n")[0])
            for link, item in linked.items()
            if inspect.isfunction(item)
        ]
        classes = ", ".join(link for link, item in linked.items() if inspect.isclass(item))
        parts += [
            f"## {TOPICS[page].title}",
            table(["Function", "Purpose"], rows),
            classes and f"Classes: {classes}.",
        ]
    return paragraphs(*parts)


def write(folder: Path) -> None:
    """Write the pages afresh."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    links = {name: f"{page}.qmd#{name}" for page, items in pages().items() for name in items}
    (folder / "index.qmd").write_text(index(links), encoding="utf-8")
    for order, (page, items) in enumerate(pages().items(), start=1):
        if page == "regression":
            # The methods that every model has are described once, before each kind of model.
            functions = {name: item for name, item in items.items() if inspect.isfunction(item)}
            items = {**functions, "UtilityModel": UtilityModel, **items}
        entries = [document(name, item, links) for name, item in items.items()]
        text = paragraphs(_front_matter(TOPICS[page].title, order), *entries)
        (folder / f"{page}.qmd").write_text(text, encoding="utf-8")


def _front_matter(title: str, order: int) -> str:
    # Without "smart", the quotes around an argument's values stay fit to copy.
    return f"---\ntitle: {title}\norder: {order}\ntoc-depth: 3\nfrom: markdown-smart\n---"
