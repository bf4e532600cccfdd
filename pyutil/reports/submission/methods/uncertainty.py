"""Which scenarios were tried, and how the draws were made."""

from collections.abc import Iterator

from pyutil import population
from pyutil.appraisal.analyses.summaries import Distribution, distributions
from pyutil.appraisal.analyses.uncertainty import NOTHING
from pyutil.appraisal.plan import Plan
from pyutil.reports.document import Inline
from pyutil.reports.document.tables import Row, grouped
from pyutil.reports.submission.names import ADJUSTMENTS, COMORBIDITIES, norms_name
from pyutil.reports.submission.scope import Scope, Sentence, scopes_of
from pyutil.reports.text import named

_DISTRIBUTIONS = {
    Distribution.NORMAL: "Each regression was drawn from a multivariate normal distribution, "
    "which keeps the correlation between its states",
    Distribution.BETA: "Mean utilities were drawn independently from beta distributions",
    Distribution.ORDERED: "Ordered states were drawn so as to keep their order, their means and "
    "their standard errors",
    Distribution.COMBINED: "In each draw, a combined state was recalculated from the draws of its "
    "conditions",
}


def scenarios(scope: Scope) -> Iterator[Sentence]:
    """Name the other methods and norms that were tried."""
    tried = grouped("setting", (row for row in scope.rows("scenarios") if not row["base_case"]))
    kinds = {
        "adjustment": ("other methods of adjustment for age and sex", ADJUSTMENTS),
        "comorbidity": ("other ways to combine conditions", COMORBIDITIES),
    }
    for setting, (words, known) in kinds.items():
        if sources := [known[row["choice"]].source for row in tried.get(setting, [])]:
            yield (f"Scenarios tried {words}", *scope.cite(*sources))
    parts: list[Inline] = []
    for norms in map(population.norms, grouped("choice", tried.get("norms", []))):
        parts += ["; " if parts else "These general population utilities were tried as scenarios: "]
        parts += [norms_name(norms), *norms.sources]
    if parts:
        yield tuple(parts)


def draws(scope: Scope) -> Iterator[Sentence]:
    """Say what the draws vary, and from which distributions."""
    plan, rows = scope.plan, [each.uncertainty for each in scopes_of(scope.appraisal)]
    if not (varying := [row for row in rows if row["varied"] != NOTHING]):
        return
    own = [scope.appraisal.own_utilities.get(group.name, {}) for group in plan.groups]
    by_state = distributions(plan, own) if scope.draws_utilities else {}
    used = {kind for kinds in by_state.values() for kind in kinds}
    drawn_here = list(_drawn_here(plan, used, rows))
    seed = f" (seed {plan.seed})" * bool(drawn_here)
    yield f"Uncertainty was explored in {plan.draws:,} draws{seed}"
    for row in varying[:1] if len({row["varied"] for row in rows}) == 1 else varying:
        fixed = f", and held {row['held_fixed']} fixed" * bool(row["held_fixed"])
        whose = "They" if row is rows[0] else f"For {row['group']}, they"
        yield f"{whose} varied {row['varied']}{fixed}"
    if names := named(name for name, kinds in by_state.items() if Distribution.OWN in kinds):
        rest = ", and what follows applies only where it had none" * bool(drawn_here)
        yield f"The economic model's own draws were used for {names}{rest}"
    yield from drawn_here


def _drawn_here(plan: Plan, used: set[Distribution], rows: list[Row]) -> Iterator[str]:
    """Say how each kind of input was drawn, unless the economic model drew it."""
    yield from (words for kind, words in _DISTRIBUTIONS.items() if kind in used)
    uncertain = any(loss.std_error > 0 for loss in plan.disutilities)
    if uncertain and any(row["varies_disutilities"] for row in rows):
        yield "Disutilities were drawn from beta distributions"
    if any(row["varies_totals"] for row in rows):
        yield "Total QALYs were drawn independently from normal distributions"
