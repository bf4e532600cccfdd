"""Other people's programs, where the user has them: the McNamara calculator, eq5d and aldvmm."""

import hashlib
from collections.abc import Iterator
from functools import cache, partial
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import pyutil as pu
from pyutil.errors import InputError, listed, name_key
from pyutil.validation import r
from pyutil.validation.checks import THIRD_PARTY, Check, Pair, arguments, grid

_SCRIPT, _MAIN_DATA, _MVH_DATA = "R/compQale.R", "data/ref_df_appended.csv", "data/mvh_df.csv"
#: The calculator's scenarios: our name for the norms, and its file and column of them.
_SCENARIOS = {
    "reference case": ("dsu-2022", _MAIN_DATA, "dsu_2014"),
    "alternative A": ("mcnamara-2023-dsu-mapping", _MAIN_DATA, "co"),
    "alternative B": ("mcnamara-2023-crosswalk", _MAIN_DATA, "cw"),
    "alternative C": ("kind-1999", _MVH_DATA, "tto"),
    "alternative D": ("mcnamara-2023-3l", _MAIN_DATA, "tto"),
}
#: The calculator reads ONS's rounded survivors and deaths, and norms to four decimals.
_ROUNDED_INPUTS = 0.001

#: The eq5d package's name for each version, and its table of that version's value sets.
_VALUE_SETS = {"3L": ("3L", "TTO"), "5L": ("5L", "VT"), "Y-3L": ("Y3L", "Y3L")}
#: The package stores the crosswalk to three decimals, from 3L values that have three too.
_TWO_ROUNDINGS = 0.001
#: Jordan's and Zimbabwe's tables contradict the package's own 3L values. Russia's is 0.0018 out.
_OTHER_CROSSWALKS = ("Jordan", "Russia", "Zimbabwe")


def calculator_in(checkout: str | Path) -> Path:
    """Find the calculator's folder in a checkout of bitowaqr/shortfall."""
    app = Path(checkout).expanduser() / "app"
    for name in (_SCRIPT, _MAIN_DATA, _MVH_DATA):
        if not (app / name).is_file():
            raise InputError(
                f"{checkout} has no app/{name}. Give mcnamara (--mcnamara in the shell) the "
                "folder of a checkout of the GitHub repository bitowaqr/shortfall."
            )
    return app


def fingerprint(app: Path) -> str:
    """Identify the calculator's code and data, whatever their line endings."""
    content = b"".join((app / name).read_bytes() for name in (_SCRIPT, _MAIN_DATA, _MVH_DATA))
    return "SHA-256 " + hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()[:12]


def mcnamara_checks(app: Path | None) -> list[Check]:
    """List a check of each of the calculator's scenarios."""
    advice = "Give a checkout of bitowaqr/shortfall as mcnamara (--mcnamara in the shell)."
    return [
        Check(
            f"QALE, {scenario}",
            "McNamara calculator",
            THIRD_PARTY,
            partial(_calculator, app, *inputs),
            "QALYs",
            _ROUNDED_INPUTS,
            obstacle="" if app else advice,
        )
        for scenario, inputs in _SCENARIOS.items()
    ]


def _calculator(app: Any, norms: str, file: str, column: str) -> Iterator[Pair]:
    # The calculator takes whole ages, and needs a later one in its table.
    for prop_female, rate in product([0, 0.33, 1], [0, 0.015, 0.035]):
        cases = grid(age=range(100), prop_female=[prop_female], discount_rate=[rate])
        yield Pair(
            f"{prop_female:.0%} female, discounted at {rate:.1%}",
            pu.qale(**arguments(cases), norms=norms),
            r.call("mcnamara_qale", str(app / _SCRIPT), str(app / file), column, cases),
        )


def eq5d_checks() -> list[Check]:
    """List the checks of EQ-5D scoring and mapping."""
    check = partial(Check, against="eq5d", origin=THIRD_PARTY, needs=("eq5d",))
    return [
        *(check(f"EQ-5D-{each} value sets", pairs=partial(_scores, each)) for each in _VALUE_SETS),
        check("Crosswalk from 5L to 3L", pairs=_crosswalk, tolerance=_TWO_ROUNDINGS),
        check("Crosswalk from 3L to 5L", pairs=_reverse_crosswalk),
        check("DSU mapping, by state and by index", pairs=_dsu),
    ]


def _states(version: str) -> Any:
    levels = np.indices([5 if version == "5L" else 3] * 5).reshape(5, -1) + 1
    return 10 ** np.arange(4, -1, -1) @ levels


def _matched(version: str) -> Iterator[tuple[str, str, str] | str]:
    """Yield each value set's name, with the package's table and name for it."""
    absent = []
    for name in pu.value_sets(version)["name"]:
        table = "VAS" if name.endswith(" VAS") else _VALUE_SETS[version][1]
        countries = {name_key(each): each for each in r.call("eq5d_countries", table)}
        if country := countries.get(name_key(name.removesuffix(" VAS"))):
            yield name, table, country
        else:
            absent.append(name)
    if absent:
        yield f"This version of eq5d does not have {listed(absent)}."


def _scores(version: str) -> Iterator[Pair | str]:
    states = _states(version)
    for match in _matched(version):
        if isinstance(match, str):
            yield match
            continue
        name, table, country = match
        options = {"version": _VALUE_SETS[version][0], "type": table, "country": country}
        ours = pu.score_eq5d(states, version=version, value_set=name)
        yield Pair(name, ours, r.call("eq5d_values", states, **options))


def _crosswalk() -> Iterator[Pair | str]:
    states = _states("5L")
    for country in r.call("eq5d_countries", "CW"):
        if country not in _OTHER_CROSSWALKS:
            name = "Netherlands 2006" if country == "Netherlands" else country
            ours = pu.map_eq5d(states, version="5L", value_set=name)
            yield Pair(name, ours, r.call("eq5d_crosswalk", states, country))
    yield f"Left out, as known to differ from eq5d's stored tables: {listed(_OTHER_CROSSWALKS)}."


def _reverse_crosswalk() -> Iterator[Pair | str]:
    states = _states("3L")
    for match in _matched("5L"):
        if isinstance(match, str):
            yield match
            continue
        name, _, country = match
        theirs = r.call("eq5d_values", states, version="3L", type="RCW", country=country)
        yield Pair(name, pu.map_eq5d(states, version="3L", value_set=name), theirs)


def _dsu() -> Iterator[Pair]:
    people: dict[str, Any] = {"Age": [18, 34, 35, 44, 45, 64, 65, 90], "Sex": ["male", "female"]}
    for version, source, target in [("5L", "England", "UK"), ("3L", "UK", "England")]:
        table = pd.DataFrame(r.call("eq5d_dsu_table", version, "UK"))
        table = table.rename(columns={"source": "UK_source", "mapped": "UK_mapped"})
        in_r = partial(r.call, "eq5d_values", version=version, type="DSU", country="UK")
        given: dict[str, Any] = {"version": version, "value_set": target, "table": table}
        states = _states(version)
        cases = grid(State=states[:: len(states) // 8], **people)
        who: dict[str, Any] = {"age": cases["Age"], "sex": cases["Sex"]}
        ours = pu.map_eq5d(cases["State"], method="dsu", **given, **who)
        yield Pair(f"{version} states", ours, in_r(cases))
        cases = grid(Utility=[0.1, 0.45, 0.8], bwidth=[0.1], **people)
        who = {"age": cases["Age"], "sex": cases["Sex"], "bandwidth": 0.1}
        ours = pu.map_eq5d_index(cases["Utility"], scored_with=source, **given, **who)
        yield Pair(f"{version} index values", ours, in_r(cases))


def aldvmm_package_checks() -> list[Check]:
    """List the checks against the aldvmm package's fits."""

    @cache
    def fits() -> list[tuple[str, Any, Any]]:
        trial = pu.simulated_trial()[["utility", "state", "diabetes"]]
        # The package counts a utility one binary digit above 0.883 as full health.
        trial["utility"] = trial["utility"].round(9)
        formula, found = "utility ~ state + diabetes", []
        for count, membership in [(1, "1"), (2, "state")]:
            model = pu.fit_aldvmm(formula, trial, components=count, membership=membership)
            ours = {"log_likelihood": model.log_likelihood, "mean": model.predict(trial)}
            # Rounded, so that the package has to find the maximum for itself.
            start, text = model.coefficients.round(1), f"{formula} | {membership}"
            theirs = r.call("aldvmm_fit", text, trial, count, model.limits, start)
            found.append((f"{count} components", ours, theirs))
        return found

    def pairs(quantity: str) -> Iterator[Pair]:
        return (Pair(case, ours[quantity], theirs[quantity]) for case, ours, theirs in fits())

    # The package's search stops at a relative change of 1e-10 in the likelihood, which
    # leaves the estimates uncertain by about the square root of that.
    check = partial(Check, against="aldvmm", origin=THIRD_PARTY, tolerance=1e-5, needs=("aldvmm",))
    return [
        check("Fitted likelihood", pairs=partial(pairs, "log_likelihood"), unit="log-likelihood"),
        check("Fitted means", pairs=partial(pairs, "mean")),
    ]
