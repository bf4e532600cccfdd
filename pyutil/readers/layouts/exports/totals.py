"""Tell from its heading whether a column holds total QALYs or costs, and choose among several."""

import re
from collections.abc import Hashable, Iterable
from typing import NamedTuple

import pandas as pd

from pyutil.errors import InputError, listed, name_key, warn

_EFFECTS = "eff(?:ects?|ectiveness)?"
#: What each outcome is called, the surest name first.
_NAMES = {
    "qalys": ("qalys?", _EFFECTS, "^e$", f"{_EFFECTS}qalys?|qualityadjustedlifeyears?(?:qalys?)?"),
    "costs": ("costs?", "^c$"),
    "severity_qalys": ("severityqalys",),
}
_DISCOUNTED = "discounted|disc|dis|n?pv"
#: With the local currency unit, and a currency unit of no country.
_CURRENCIES = "gbp|usd|eur|cad|aud|nzd|chf|sek|nok|dkk|jpy|cny|inr|l?cu"
#: The words that may stand on either side of a name, as in "Total discounted cost (GBP)".
_MARKS = (
    f"(?:{_DISCOUNTED}|total|tot|^t|mean|average|expected|lifetime|perpatient|perperson"
    f"|{_CURRENCIES}|d)*"
)


class _Total(NamedTuple):
    outcome: str
    sureness: int
    discounted: bool
    #: A lone "d" may mean discounted, or else the difference from another arm.
    lettered: bool


def outcome_of(heading: Hashable) -> str | None:
    """Return "qalys", "costs" or "severity_qalys", if a heading names that total."""
    total = _read(heading)
    return total.outcome if total else None


def naming_advice(outcome: str) -> str:
    """Say how to point to the column, or the columns, of "qalys" or "costs"."""
    return (
        f'name their column, as in columns = {{ {outcome} = "HEADING" }}. Where each arm has its '
        f'own, write * for the arm, as in columns = {{ {outcome} = "*_HEADING" }}.'
    )


def review_unread(headings: Iterable[Hashable], outcome: str, advice: str) -> None:
    """Warn of headings that speak of "qalys" or "costs", where that outcome was not found."""
    if unread := [x for x in headings if outcome[:-1] in name_key(x)]:
        what = outcome.replace("qalys", "QALYs")
        warn(f"No {what} were read from {listed(unread, 'or')}. {advice}")


def total_among(table: pd.DataFrame, outcome: str) -> Hashable | None:
    """Find an outcome's column. Beside a discounted total, an unmarked one is undiscounted."""
    found = {x: total for x in table.columns if (total := _read(x)) and total.outcome == outcome}
    lettered = [x for x, total in found.items() if total.lettered]
    rivals = [x for x in found if x not in lettered]
    for label in lettered if rivals else ():
        if not _may_be_discounted(table[label], table[rivals[0]]):
            del found[label]
    ranks = {
        x: (not total.discounted, total.lettered, total.sureness, name_key(x) != name_key(outcome))
        for x, total in found.items()
    }
    best = [x for x in ranks if ranks[x] == min(ranks.values())]
    if not best:
        return None
    if len(best) > 1:
        raise InputError(
            f"The {outcome} could be in {listed(best, 'or')}. Choose one, as in "
            f'columns = {{ {outcome} = "{best[0]}" }}, or leave the others out with ignore.'
        )
    if lettered and rivals:
        others = listed([x for x in (*lettered, *rivals) if x != best[0]], "or")
        warn(f'"{best[0]}" was taken as the discounted total, and not {others}.')
    return best[0]


def _read(heading: Hashable) -> _Total | None:
    for outcome, names in _NAMES.items():
        for sureness, name in enumerate(names):
            if found := re.fullmatch(f"({_MARKS})(?:{name})({_MARKS})", name_key(heading)):
                marks = re.sub(f"expected|{_CURRENCIES}", "", " ".join(found.groups()))
                lettered = "d" in marks and not re.search(_DISCOUNTED, marks)
                discounted = lettered or bool(re.search(_DISCOUNTED, marks))
                return _Total(outcome, sureness, discounted, lettered)
    return None


def _may_be_discounted(column: "pd.Series[float]", whole: "pd.Series[float]") -> bool:
    """Tell a discounted total from a difference, which is nothing for the arm that it is from."""
    own, undiscounted = (pd.to_numeric(each, errors="coerce") for each in (column, whole))
    return bool(((own > 0) & (own <= undiscounted) | (own == undiscounted)).all())
