"""Say which of a model's figures a scenario leaves alone, though the model would change them."""

from collections.abc import Iterator

from pyutil.appraisal.specification.parsing import Case
from pyutil.appraisal.specification.references import arms_in
from pyutil.errors import listed

_DISCOUNTING = [("settings", key) for key in ("discount_rate", "discount_method", "discount_at")]
_COUNTING = [*_DISCOUNTING, *(("settings", key) for key in ("horizon", "timing", "cycle_weights"))]
_VALUING = [
    *((section,) for section in ("states", "disutilities", "events")),
    *(("settings", key) for key in ("adjustment", "comorbidity", "cap", "clip", "value_set")),
]
#: Each key of an arm: what it is, and the keys that bear on it, of the arm and of the whole file.
_FIGURES: dict[str, tuple[str, list[str], list[tuple[str, ...]]]] = {
    "qalys": ("The QALYs of {} are totals, which", [], [*_COUNTING, *_VALUING]),
    "qalys_before": (
        "The QALYs before the trace of {} are totals, which",
        [],
        [*_DISCOUNTING, *_VALUING, ("settings", "trace_start")],
    ),
    "severity_qalys": ("The QALYs for the shortfall of {} are totals, which", ["qalys"], []),
    "carer_qalys": ("The carers' QALYs of {} are totals, which", ["trace"], [*_COUNTING]),
    "costs": ("The costs of {} are totals, which", ["trace"], [*_COUNTING]),
    "flows": ("The flows of {}", ["trace"], []),
}


def unchanged(scenario: Case) -> Iterator[str]:
    """Yield a note for each kind of figure that stays the base case's."""
    file, gives = scenario.file, scenario.gives
    arms = [each for group in (None, *file.subgroups) for each in arms_in(file, group)]
    for figure, (words, own, shared) in _FIGURES.items():
        names = [
            name
            for name, arm, key in arms
            if getattr(arm, figure, None) and not gives((*key, figure))
            if any(map(gives, [*shared, *((*key, each) for each in own)]))
        ]
        if names:
            yield f"{words.format(listed(dict.fromkeys(names)))} stay as in the base case."
