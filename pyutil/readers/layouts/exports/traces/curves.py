"""Partition survival curves into the share of the cohort between each curve and the next."""

from collections.abc import Callable, Collection, Hashable, Iterable
from itertools import pairwise

import numpy as np

from pyutil.common.arguments import Floats
from pyutil.common.cycles import Clock
from pyutil.errors import InputError, listed, name_key, warn

_OVERALL = {"os", "overallsurvival", "osurv", "sos", "survos", "ossurv"}
_FREE = {"pfs", "efs", "dfs", "rfs", "spfs", "survpfs", "pfssurv"} | {
    f"{event}freesurvival" for event in ("progression", "event", "disease", "recurrence", "relapse")
}
#: What the states are usually called, for those under each of the two curves.
_BEFORE = {"pf", "progressionfree", "preprogression", "stable", "stabledisease", "sd", *_FREE}
_BEFORE |= {"progfree", "preprog", "eventfree", "diseasefree", "relapsefree", "recurrencefree"}
_AFTER = {"pd", "pps", "pp", "progressed", "progresseddisease", "postprogression", "progression"}
_AFTER |= {"progressive", "progressivedisease", "prog", "postprog", "relapsed", "recurrence"}

#: What becomes of the inner and outer curves where they cross, and the words for it.
CROSSINGS: dict[str, tuple[Callable[[Floats, Floats], tuple[Floats, Floats]], str]] = {
    "lower": (lambda a, b: (np.minimum(a, b), b), '"{inner}" was lowered to "{outer}" there'),
    "raise": (lambda a, b: (a, np.maximum(a, b)), '"{outer}" was raised to "{inner}" there'),
    "keep": (lambda a, b: (a, b), "The share between them was left negative there"),
}


def is_curve(name: Hashable) -> bool:
    """Tell whether a name is that of overall or progression-free survival."""
    return name_key(name) in _OVERALL or name_key(name) in _FREE


def layout(
    labels: Collection[Hashable], states: Collection[str], renamed: Collection[Hashable]
) -> tuple[Hashable | None, list[Hashable]]:
    """Find the overall survival that makes a table one of curves, or else the curves to pass over.

    A spreadsheet often shows its curves beside the states that it made from them. The states are
    then the model's own result, unless the user has `renamed` overall survival to a state.
    """
    named = set(map(name_key, states))
    overall = next((x for x in labels if name_key(x) in _OVERALL - named), None)
    own = {name_key(x) for x in labels if name_key(x) in named or x in renamed}
    # Time on treatment and the like are curves too, but "progressed" is never one.
    shows_states = own & _AFTER or (len(own) > 1 and named <= own)
    if overall is None or overall in renamed or not shows_states:
        return overall, []
    return None, [x for x in labels if name_key(x) in (_OVERALL | _FREE) - own]


def usual_states(labels: Iterable[Hashable], states: Collection[str]) -> dict[Hashable, str]:
    """Match the two usual curves to their states, where the states' names leave no doubt."""
    found: dict[Hashable, str] = {}
    for curves, names in ((_FREE, _BEFORE), (_OVERALL, _AFTER)):
        candidates = [state for state in states if name_key(state) in names]
        if len(candidates) == 1:
            found |= {label: candidates[0] for label in labels if name_key(label) in curves}
    return found


def partitioned(
    curves: dict[Hashable, Floats], overall: Hashable, crossing: str, clock: Clock
) -> dict[Hashable, Floats]:
    """Return the share who are under each curve but not under the one inside it."""
    inner_first = sorted(curves, key=lambda label: (label == overall, curves[label].sum()))
    pairs, settled = list(pairwise(inner_first)), dict(curves)
    settle, action = CROSSINGS[crossing]
    # Lowering works inwards from overall survival, and raising outwards to it.
    for inner, outer in pairs if crossing == "raise" else reversed(pairs):
        excess = settled[inner] - settled[outer]
        if (excess > 1e-9).any():
            done = action.format(inner=inner, outer=outer)
            warn(f'"{inner}" is above "{outer}" {_extent(excess, clock)}. {done}. {_OTHERS}')
        settled[inner], settled[outer] = settle(settled[inner], settled[outer])
    between = {outer: settled[outer] - settled[inner] for inner, outer in pairs}
    return {inner_first[0]: settled[inner_first[0]], **between}


def unmatched(labels: list[Hashable], states: Collection[str]) -> InputError:
    """Explain that some curves have no state."""
    return InputError(
        f"The table holds survival curves, but no state is known for {listed(labels)}. Name the "
        "state of those who are under each curve and not under the one inside it, as in "
        f'states = {{ PFS = "progression-free", OS = "progressed" }}. The states are '
        f"{listed(states)}. Leave out any other column with ignore."
    )


_OTHERS = f"The setting crossing takes {listed(CROSSINGS, 'or')}."


def _extent(excess: Floats, clock: Clock) -> str:
    crossed = excess > 1e-9
    rows = np.flatnonzero(crossed.any(axis=0))
    draws = f" in {crossed.any(axis=1).sum():,} of {len(excess):,} draws," * (len(excess) > 1)
    years = np.maximum(excess, 0).mean(axis=0) @ clock.lengths(excess.shape[1])
    return (
        f"{draws} in {rows.size:,} of {excess.shape[1]:,} rows, first {clock.years(rows[0]):.3g} "
        f"years after the first row, by as much as {excess.max():.2%} of the cohort and by "
        f"{years:.3g} undiscounted life years in all"
    ).lstrip()
