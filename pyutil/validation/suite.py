"""Choose the checks, run them and gather the result."""

import platform
from collections.abc import Callable, Sequence
from datetime import UTC, datetime
from importlib import metadata
from pathlib import Path

import pandas as pd

import pyutil as pu
from pyutil.errors import InputError, PyutilError, choose_name
from pyutil.regression.core.model import UtilityModel
from pyutil.regression.core.sample import PerRow
from pyutil.regression.kinds import KINDS
from pyutil.regression.mixed.formula import has_random_terms
from pyutil.regression.pooling import PooledUtility
from pyutil.tables import cite
from pyutil.validation import checks, draws, instruments, peers, population, r
from pyutil.validation.checks import Check
from pyutil.validation.models import aldvmm, linear, pooling, repeated, two_part
from pyutil.validation.models.own import own_checks
from pyutil.validation.result import Validation

#: Each method's checks, and its sources. The calculator's checks need its folder.
METHODS: dict[str, tuple[Callable[[], list[Check]], tuple[str, ...]]] = {
    "severity": (population.severity_checks, ("tsd23",)),
    "mcnamara": (lambda: peers.mcnamara_checks(None), ("mcnamara-2023-3l",)),
    "adjustment": (population.adjustment_checks, ("bungey",)),
    "comorbidity": (population.comorbidity_checks, ("ara-brazier-2017",)),
    "worse-than-dead": (instruments.worse_than_dead_checks, ("richardson-hawthorne-2001",)),
    "aqol": (instruments.aqol_checks, ("richardson-hawthorne-2001", "aqol-4d", "aqol-6d")),
    "eq5d": (peers.eq5d_checks, ("eq5d", "van-hout-2012", "van-hout-shaw-2021", "dsu-mapping")),
    "two-part": (two_part.two_part_checks, ("arrospide-2018",)),
    "aldvmm": (lambda: aldvmm.aldvmm_checks() + peers.aldvmm_package_checks(), ("aldvmm",)),
    "linear": (linear.linear_checks, ("mackinnon-white-1985", "bell-mccaffrey-2002")),
    "mixed": (repeated.mixed_checks, ("bates-2015", "kuznetsova-2017", "kenward-roger-1997")),
    "mmrm": (repeated.mmrm_checks, ("pinheiro-bates-2000", "kenward-roger-1997")),
    "gee": (linear.gee_checks, ("liang-zeger-1986",)),
    "pooling": (pooling.pooling_checks, ("dersimonian-laird-1986", "viechtbauer-2005")),
    "draws": (draws.draw_checks, ("arrospide-2018",)),
}


def validate(
    model: UtilityModel | PooledUtility | str | None = None,
    data: pd.DataFrame | None = None,
    *,
    weights: PerRow = None,
    cluster: PerRow = None,
    methods: str | Sequence[str] | None = None,
    mcnamara: str | Path | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Validation:
    """Run pyutil's methods, or your own model, in Python and in R, and compare the results.

    This needs R and rpy2. A check whose R package is not installed is reported as not run.

    Parameters
    ----------
    model
        Your own model of any kind, from a fit or `load_model`, or a result of `pool_utilities`.
        A formula is fitted as a mixed model if it has random terms, and otherwise as a two-part
        model. Without a model, the methods are checked on built-in cases.
    data
        The table that the model was fitted to.
    weights, cluster
        As they were given to the fit. Not needed for a model that was given their columns' names.
    methods
        One or more of "severity", "mcnamara", "adjustment", "comorbidity", "worse-than-dead",
        "aqol", "eq5d", "two-part", "aldvmm", "linear", "mixed", "mmrm", "gee", "pooling" and
        "draws"; or "all". By default all or, with a model, none.
    mcnamara
        The folder of your checkout of bitowaqr/shortfall, to run the McNamara calculator too.
        Its R code is run as it stands, so give only a checkout that you trust.
    progress
        Called as `progress(done, total)` after each check.

    Returns
    -------
    Validation
        With `passed`, a row for each check, the versions of both stacks, and `to_html`.

    Notes
    -----
    The checks use the estimates stored in a model, so one from `load_model` can be checked long
    after it was fitted. Its formula cannot run other code in R: pyutil's parser must accept it
    first, and R evaluates it where only your columns and the functions allowed in a formula exist.

    Three adjustments make R fit the same model. Text columns become factors in dictionary order,
    whatever R's locale. An ordered factor takes treatment contrasts unless the formula calls
    `ordered`. And `mean`, `median`, `sd` and `poly` ignore missing values.

    emmeans is asked for means with proportional weights. Where those are not standardised means,
    as with a product of two continuous covariates or an aliased term, that check is not run. lme4
    is given a tighter tolerance than its default. nlme has neither Satterthwaite's degrees of
    freedom nor Kenward and Roger's correction, and no package gives the covariance between the two
    parts of a two-part model, so those are compared with R code written for pyutil.
    """
    names = _method_names(methods, everything=model is None, calculator=mcnamara is not None)
    app = None if mcnamara is None else peers.calculator_in(mcnamara)
    if isinstance(model, str) and data is not None:
        model = fit_formula(model, data, weights=weights, cluster=cluster)
    planned = [("your model", check) for check in own_checks(model, data, weights, cluster)]
    for name in names:
        listed = peers.mcnamara_checks(app) if name == "mcnamara" else METHODS[name][0]()
        planned += [(name, check) for check in listed]
    r_versions = _r_versions([check for _, check in planned], app)
    table = _run(planned, progress)
    if (table["verdict"] == checks.NOT_RUN).all():
        raise PyutilError(f"No check could be run. {' '.join(table['note'].unique())}")
    own = model if isinstance(model, UtilityModel | PooledUtility) else None
    sources = cite(*(source for name in names for source in METHODS[name][1]))
    return Validation(
        checks=table,
        python_versions=_python_versions(),
        r_versions=r_versions,
        model=(own.title, *own.describe()) if own else (),
        run_at=f"{datetime.now(UTC):%Y-%m-%d %H:%M} UTC",
        sources=tuple(dict.fromkeys([*(own.sources if own else ()), *sources])),
    )


def fit_formula(formula: str, data: pd.DataFrame, **options: object) -> UtilityModel:
    """Fit the model that a bare formula stands for. An option that is None is left out."""
    name = "mixed" if has_random_terms(formula) else "two-part"
    given = {option: value for option, value in options.items() if value is not None}
    for option in given.keys() - KINDS[name].options.keys():
        raise InputError(f"A formula with random terms is a mixed model, which has no {option}.")
    return KINDS[name].fit(formula, data, **given)


def _method_names(
    methods: str | Sequence[str] | None, *, everything: bool, calculator: bool
) -> list[str]:
    if methods is None:
        methods = ["all"] if everything else []
    given = [methods] if isinstance(methods, str) else methods
    chosen = {choose_name("method", name, ["all", *METHODS]) for name in given}
    chosen |= {"mcnamara"} if calculator else set()
    if everything and not chosen:
        raise InputError("methods is empty, so there is nothing to validate. Leave it out for all.")
    return [name for name in METHODS if chosen & {"all", name}]


def _run(
    planned: list[tuple[str, Check]], progress: Callable[[int, int], None] | None
) -> pd.DataFrame:
    rows = []
    for method, check in planned:
        outcome = checks.run(check)
        rows.append(
            {
                "method": method,
                "check": check.name,
                "against": check.against,
                "origin": check.origin,
                "cases": outcome.cases,
                "largest_difference": outcome.difference,
                "tolerance": float(check.tolerance),
                "unit": check.unit,
                "verdict": outcome.verdict,
                "note": outcome.note,
            }
        )
        if progress:
            progress(len(rows), len(planned))
    return pd.DataFrame(rows)


def _python_versions() -> dict[str, str]:
    libraries = {name: metadata.version(name) for name in ("numpy", "scipy", "pandas", "rpy2")}
    return {"pyutil": pu.__version__, "Python": platform.python_version(), **libraries}


def _r_versions(planned: list[Check], app: Path | None) -> dict[str, str]:
    names = dict.fromkeys(["R", *(package for check in planned for package in check.needs)])
    versions = {name: r.version(name) or "not installed" for name in names}
    return versions | ({"McNamara calculator": peers.fingerprint(app)} if app else {})
