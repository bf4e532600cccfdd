"""Give the calculator all that it knows: the library's own figures, rules and citations."""

import json
from typing import Any

import numpy as np

import pyutil as pu
from pyutil.appraisal.analyses.review.results import NEAR_ABSOLUTE, NEAR_PROPORTIONAL
from pyutil.common.discounting import rate_in_words
from pyutil.common.results import plain
from pyutil.errors import collected_warnings
from pyutil.population.utility_norms import ADULT
from pyutil.severity.calculation import PATIENT_QALYS
from pyutil.severity.classes import TOLERANCE
from pyutil.severity.rules import DEFAULT_RULES, resolved_life_table

AGENCIES = {"nice": "NICE (England)", "norway": "Norway", "netherlands": "The Netherlands"}
#: What the field calls these norms. The others are named by their country, version and authors.
NORMS = {
    "dsu-2022": "England, 3L (NICE DSU 2022)",
    "eepru-2026": "England, 5L (EEPRU 2026)",
    "dsu-2022-model": "England, 3L (NICE DSU 2022), from its coefficients",
    "mcnamara-2023-dsu-mapping": "England, 5L with DSU mapping (McNamara 2023)",
    "mcnamara-2023-crosswalk": "England, 5L with crosswalk (McNamara 2023)",
    "mcnamara-2023-3l": "England, 3L (McNamara 2023)",
    "kind-1999": "United Kingdom, 3L (Kind 1999)",
    "ara-brazier-2010": "England, 3L (Ara and Brazier 2010)",
    "dmp-2025": "Norway, 5L (Medical Products Agency 2025)",
    "garratt-2022": "Norway, 5L with crosswalk (Garratt 2022)",
}
CAVEATS = {
    "eepru-2026": "These norms rest on one public transcription, and are extrapolated above age "
    "92. Check them against the EEPRU's report before a submission, and confirm with NICE that "
    "the 5L value set applies to your topic.",
}


def script() -> str:
    """Return the grid as a script, which a page can load even from a local file."""
    grid = {
        "tolerance": TOLERANCE,
        "near": {"absolute": NEAR_ABSOLUTE, "proportional": NEAR_PROPORTIONAL},
        "qalyRange": [PATIENT_QALYS.low, PATIENT_QALYS.high],
        "rules": [_for_rules(pu.severity_rules(name)) for name in AGENCIES],
    }
    return f"const GRID = {json.dumps(grid, allow_nan=False)};\n"


def _for_rules(rules: pu.SeverityRules) -> dict[str, Any]:
    """Return an agency's classes, and each general population that can be set against them."""
    rate = rules.discount_rate
    published = [] if rules.remaining_qalys is None else [_published(rules)]
    return {
        "name": rules.name,
        "label": AGENCIES[rules.name],
        "discounting": f"discounted at {rate_in_words(rate)}" if rate else "not discounted",
        "measures": rules.measures,
        "hasClasses": rules.name != DEFAULT_RULES,
        "classes": plain(rules.to_frame()),
        "currency": rules.currency,
        "notes": rules.notes,
        "populations": [
            *published,
            *(_calculated(rules, norms) for norms in _norms_for(rules)),
            _typed_in(rules),
        ],
    }


def _norms_for(rules: pu.SeverityRules) -> list[pu.Norms]:
    """NICE is offered every set that covers all adults, and another agency its country's."""
    every = [pu.norms(name) for name in pu.sources("norms")["name"]]
    if rules.name == DEFAULT_RULES:
        return [norms for norms in every if norms.first_age <= ADULT]
    return [norms for norms in every if _country(norms) == rules.life_table]


def _calculated(rules: pu.SeverityRules, norms: pu.Norms) -> dict[str, Any]:
    """Return each sex's QALYs at every whole age from birth, or why there are none."""
    assert rules.life_table is not None
    table = resolved_life_table(rules.life_table)
    entry = {
        "name": norms.name,
        "label": _readable(norms),
        "group": _group(norms),
        "hint": f"{norms.sources[0].title}.",
    }

    def from_age(first: int, female: float) -> tuple[pu.Shortfall, list[str]]:
        ages = np.arange(first, table.last_age + 1)
        with collected_warnings() as messages:
            result = pu.shortfall(0, age=ages, prop_female=female, rules=rules, norms=norms)
        return result, list(dict.fromkeys(messages))

    try:
        (male, from_birth), (female, _) = from_age(0, 0), from_age(0, 1)
    except pu.InputError as error:
        return {**entry, "refusal": str(error)}
    _, at_any_age = from_age(int(norms.first_age), 0)
    return {
        **entry,
        "firstAge": 0,
        "male": plain(male.population_qalys),
        "female": plain(female.population_qalys),
        "cautions": [*_caveats(rules, norms), *at_any_age],
        "young": {
            "below": norms.first_age,
            "cautions": [message for message in from_birth if message not in at_any_age],
        },
        "basis": f"Norms: {_readable(norms)}, which pyutil calls {norms.label}. {table.title}.",
        "citations": male.citations(),
    }


def _published(rules: pu.SeverityRules) -> dict[str, Any]:
    table = rules.remaining_qalys
    assert table is not None
    first, last = table["age"].min(), table["age"].max()
    return {
        "name": "published",
        "label": "The agency's table of remaining QALYs",
        "hint": f"It covers ages {first:g} to {last:g}, for both sexes together.",
        "firstAge": float(first),
        "pooled": table["qalys"].tolist(),
        "basis": "The general population's QALYs are those that the agency publishes.",
        "citations": pu.shortfall(0, age=first, rules=rules).citations(),
    }


def _typed_in(rules: pu.SeverityRules) -> dict[str, Any]:
    lacking = "No life table is bundled for this country. " if rules.life_table is None else ""
    return {
        "name": "own",
        "label": "A figure that I will enter",
        "hint": f"{lacking}Enter the general population's QALYs from another source.",
        "basis": "The general population's QALYs were entered, and not calculated or checked.",
        "citations": rules.citations(),
    }


def _caveats(rules: pu.SeverityRules, norms: pu.Norms) -> list[str]:
    caveats = [CAVEATS[norms.name]] if norms.name in CAVEATS else []
    if norms.value_set != pu.norms(rules.norms).value_set:
        caveats.append(
            f"These norms are on the value set {str(norms.value_set).replace('_', ' ')}. "
            "The shortfall is valid only if the comparator's QALYs are too."
        )
    return caveats


def _readable(norms: pu.Norms) -> str:
    if norms.name in NORMS:
        return NORMS[norms.name]
    author, _, rest = norms.name.partition("-20")
    version = "5L" if "5L" in str(norms.value_set) else "3L"
    return f"{_country(norms)}, {version} ({author.replace('-', ' ').title()} 20{rest[:2]})"


def _country(norms: pu.Norms) -> str:
    """Return the words that open the source's title, without a year or a remark."""
    return norms.sources[0].title.partition(",")[0].partition(" (")[0].rstrip(" 0123456789")


def _group(norms: pu.Norms) -> str:
    version, _, country = str(norms.value_set).partition(" ")
    return (
        f"Norms on the UK {version} value set" if country == "UK" else "Norms on other value sets"
    )
