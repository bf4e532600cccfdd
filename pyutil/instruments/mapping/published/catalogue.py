"""Make a mapping from a table of coefficients: the user's own, or one that is bundled."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from pyutil.common.arguments import FINITE
from pyutil.errors import InputError, choose, choose_name, listed, name_key, warn
from pyutil.instruments.eq5d import tariffs
from pyutil.instruments.eq5d.tariffs import ValueSet
from pyutil.instruments.mapping.published.coefficients import read_coefficients, read_covariance
from pyutil.instruments.mapping.published.families import FAMILIES
from pyutil.instruments.mapping.published.inputs import QLQ_C30
from pyutil.instruments.mapping.published.model import SIGNS, Calculation, UtilityMapping, needs_of
from pyutil.instruments.mapping.versions import CROSSWALKS, mapping_route
from pyutil.tables import Source, cite, load_table


@dataclass(frozen=True)
class _Entry:
    """A bundled mapping. Its table and its source in the register have its name."""

    questionnaire: str
    population: str
    model: str
    #: The version whose levels it predicts, or the one value set that it was estimated on.
    target: str
    note: str = ""
    options: dict[str, Any] = field(default_factory=dict)


_CANCER = "903 patients in Japan who were having drug treatment for solid tumours"
_SF_12_ANSWERS = {
    **{"GH1": 5, "PF02": 3, "PF04": 3, "RP2": 2, "RP3": 2, "RE2": 2, "RE3": 2},
    **{"BP2": 5, "MH3": 6, "VT2": 6, "MH4": 6, "SF2": 5},
}
_BUNDLED = {
    "hagiwara-2020-ordinal": _Entry(
        QLQ_C30, _CANCER, "ordinal", "EQ-5D-5L", options={"sign": "plus"}
    ),
    "hagiwara-2020-two-part": _Entry(
        QLQ_C30, _CANCER, "two-part", "EQ-5D-5L Japan cTTO", options={"link": "logit"}
    ),
    "gray-2006": _Entry(
        "SF-12",
        "adults of the US general population, in the Medical Expenditure Panel Survey (not "
        "confirmed from the article)",
        "multinomial",
        "EQ-5D-3L",
        "It is for version 1 of the SF-12, with each answer numbered as on the form and none "
        "reversed.",
        {"ranges": {item: (1, answers) for item, answers in _SF_12_ANSWERS.items()}},
    ),
}


def _ranges(given: Mapping[str, Any], variables: list[str]) -> dict[str, tuple[float, float]]:
    ranges = {}
    for name, ends in given.items():
        values = FINITE.array(f"The range of {name}", ends)
        if values.shape != (2,) or not values[0] < values[1]:
            raise InputError(f"The range of {name} must be its lowest and its highest value.")
        ranges[choose_name("variable", name, variables)] = float(values[0]), float(values[1])
    return ranges


def _of_utilities(mapping: UtilityMapping, value_set: str | ValueSet) -> UtilityMapping:
    """Record the value set that a direct mapping was estimated on."""
    if isinstance(value_set, str) and not tariffs.is_of_eq5d(value_set):
        return replace(mapping, value_set=value_set)
    found = tariffs.value_set(value_set)
    sources = (*mapping.sources, *found.sources)
    return replace(mapping, value_set=found.label, floor=found.floor, sources=sources)


def _of_levels(mapping: UtilityMapping, value_set: str | ValueSet, version: str) -> UtilityMapping:
    """Value the levels that a response mapping predicts, by a crosswalk if they need one."""
    stated = tariffs.version_stated(value_set) or version
    if stated == version or (stated, version) == ("Y-3L", "3L"):
        found = tariffs.value_set(value_set, version=stated)
        return replace(_of_utilities(mapping, found), values=found.values)
    source, found = mapping_route("van-hout", version, value_set)
    note = (
        f"The mapping predicts the {version}'s levels, which are valued on the {found.label} set "
        "by van Hout's crosswalk. Applying one mapping on top of another adds error."
    )
    warn(note)
    return replace(
        _of_utilities(mapping, found),
        values=CROSSWALKS[source](found.values),
        note=f"{mapping.note} {note}".strip(),
        sources=(*mapping.sources, *cite(source), *found.sources),
    )


def _completed(mapping: UtilityMapping, value_set: str | ValueSet) -> UtilityMapping:
    """Try the model on no patients, so that a faulty table is refused at once, and value it."""
    calculation = Calculation(mapping)
    nobody = np.empty((0, len(calculation.terms)))
    if calculation.family.chances is None:
        calculation.utility(nobody)
        return _of_utilities(mapping, value_set)
    return _of_levels(mapping, value_set, f"{calculation.chances(nobody)[0].shape[1]}L")


def custom_mapping(
    coefficients: Any,
    *,
    model: str,
    value_set: str | ValueSet,
    link: str | None = None,
    sign: str | None = None,
    covariance: Any = None,
    questionnaire: str = "",
    ranges: Mapping[str, Any] | None = None,
    name: str = "Your mapping",
    population: str = "",
    citation: str = "",
) -> UtilityMapping:
    """Make a mapping from a published table of coefficients.

    Parameters
    ----------
    coefficients
        A data frame, such as `read_table` gives, with the column `term` and one column for each
        part of the model; or with the columns `part`, `term` and `coefficient`. A term is
        "constant", a column of the data, or an expression such as "PF^2", "age / 10" or "q1 == 2".
    model
        "linear", with one part. "two-part", with "full health" and then "utility" or "disutility".
        "mixture", with "component 1", "membership 1" and so on. "ordinal", with the parts MO to
        AD and the terms cut1, cut2 and so on. "multinomial", with the parts MO2, MO3 and so on.
        The terms "lowest" and "highest" give the ends of a beta regression's scale or, with a
        "sigma", the limits of a tobit model or an ALDVMM.
    value_set
        For an ordinal or multinomial model, the value set to use. For the others, the one that
        the model was estimated on, such as "UK 3L", or a measure such as "SF-6D UK".
    link
        "identity", "log", "logit" or "probit". By default it is "logit" for an ordinal model, and
        "identity" for a regression of utility. The chance of full health is always a logit.
    sign
        For an ordinal model, whether P(level <= k) depends on the cut-point "minus" the sum of
        the terms, as in Stata and R's `polr`, or "plus" that sum, as in SAS.
    covariance
        Of the coefficients, for draws. Its labels are "part:term", or the terms alone where each
        occurs once. Without labels, it is in the table's order, part by part. One triangle is
        enough.
    questionnaire
        What it maps from. With "QLQ-C30", scales such as PF are checked, or scored from the items.
    ranges
        The lowest and highest values of any variables, such as `{"HAQ": [0, 3]}`. A value outside
        them is then an error.
    name, population, citation
        What outputs will call it, whose answers it was estimated on, and its reference.

    Returns
    -------
    UtilityMapping
        Its `score` gives utilities, and its `draw` gives draws of their means.
    """
    model = choose_name("model", model, FAMILIES)
    family = FAMILIES[model]
    if (model == "ordinal") != (sign is not None):
        raise InputError(
            'An ordinal model, and no other, needs `sign` (--sign in the shell): "minus" if the '
            'terms are subtracted from each cut-point, as in Stata and R, or "plus", as in SAS.'
        )
    table = read_coefficients(coefficients, family)
    mapping = UtilityMapping(
        name=name,
        questionnaire=QLQ_C30 if "qlqc30" in name_key(questionnaire) else questionnaire,
        population=population,
        model=model,
        link=choose_name(f"link for a {model} model", link or family.links[0], family.links),
        sign=None if sign is None else choose_name("sign", sign, SIGNS),
        coefficients=table,
        covariance=None if covariance is None else read_covariance(covariance, table, family),
        ranges={},
        value_set="",
        floor=None,
        values=None,
        note="",
        sources=(Source(name, "mapping", name, citation),) if citation else (),
    )
    if not (variables := needs_of(mapping).variables):
        raise InputError(
            f"No term refers to a column. The terms are {listed(table['term'].unique())}."
        )
    return _completed(replace(mapping, ranges=_ranges(ranges or {}, variables)), value_set)


def published_mapping(name: str, *, value_set: str | ValueSet | None = None) -> UtilityMapping:
    """Load a bundled mapping from another questionnaire to the EQ-5D.

    Parameters
    ----------
    name
        One of `published_mappings()`, such as "hagiwara-2020-ordinal" for the EORTC QLQ-C30, or
        "gray-2006" for the SF-12.
    value_set
        The value set of the utilities. A mapping that predicts levels takes any set of its
        version. One of the other version, named as in "UK 3L", adds van Hout's crosswalk.

    Returns
    -------
    UtilityMapping
        Its `score` gives utilities.
    """
    entry = choose("mapping", name, _BUNDLED)
    name = choose_name("mapping", name, _BUNDLED)
    if FAMILIES[entry.model].chances is None:
        value_set = _own_set(name, tariffs.value_set(entry.target), value_set)
    elif value_set is None:
        raise InputError(f'{name} predicts levels, so it needs a `value_set`, such as "UK".')
    mapping = custom_mapping(
        load_table(f"instruments/{name.replace('-', '_')}"),
        model=entry.model,
        value_set=value_set,
        questionnaire=entry.questionnaire,
        name=name,
        population=entry.population,
        **entry.options,
    )
    note = f"{entry.note} {mapping.note}".strip()
    return replace(mapping, note=note, sources=(*cite(name), *mapping.sources))


def _own_set(name: str, own: ValueSet, asked: str | ValueSet | None) -> ValueSet:
    if asked is None or name_key(asked) == name_key(own.name.split()[0]):
        return own
    if tariffs.value_set(asked, version=tariffs.version_stated(asked) or own.version) is not own:
        raise InputError(
            f"{name} gives utilities on the {own.label} value set only. For another, use a mapping "
            "that predicts levels: `published_mappings()` lists them."
        )
    return own


def published_mappings() -> pd.DataFrame:
    """List the bundled mappings from other questionnaires.

    Returns
    -------
    DataFrame
        One row per mapping: its `name`, the `questionnaire` that it maps from, its `target`, its
        `model`, the `population` that it was estimated on, any `note`, and its `citation`.
    """
    fields = ("questionnaire", "target", "model", "population", "note")
    return pd.DataFrame(
        {"name": name, **{key: getattr(entry, key) for key in fields}, "citation": source.citation}
        for (name, entry), source in zip(_BUNDLED.items(), cite(*_BUNDLED), strict=True)
    )
