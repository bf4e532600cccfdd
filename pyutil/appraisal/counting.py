"""How a trace's rows are counted as cycles."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from pyutil.common.arguments import Floats


class Counting(NamedTuple):
    """A within-cycle correction, or the lack of one."""

    #: How far a cycle's occupancy lies from its own row towards the next. So do its age and
    #: discount factor, unless the plan has a `discount_at`.
    offset: float
    words: str
    #: For a rule of integration: the weight of each cycle in a trace of so many rows.
    weights: Callable[[int], Floats] | None = None
    #: Whether each row stands for half a cycle on either side of it, within the trace.
    is_centred: bool = False


def _trapezoid(rows: int) -> Floats:
    return np.convolve(np.ones(rows - 1), [1 / 2, 1 / 2])


def _simpson(rows: int) -> Floats:
    """Simpson's rule needs an even number of cycles, so an odd number ends in his 3/8 rule."""
    if rows == 2:
        return _trapezoid(rows)
    weights, odd = np.zeros(rows), rows % 2 == 0
    pairs_end = rows - 1 - 3 * odd
    for position, weight in enumerate((1 / 3, 4 / 3, 1 / 3)):
        weights[position : pairs_end - 1 + position : 2][: pairs_end // 2] += weight
    if odd:
        weights[-4:] += (3 / 8, 9 / 8, 9 / 8, 3 / 8)
    return weights


TIMINGS = {
    "start": Counting(0, "no half-cycle correction"),
    "middle": Counting(0.5, "half-cycle correction"),
    "end": Counting(1, "counted at each cycle's end"),
    "trapezoid": Counting(0, "half weight on the first and last rows", _trapezoid, True),
    "simpson": Counting(0, "Simpson's rule", _simpson, True),
}


def counting_of(timing: str, own_weights: tuple[float, ...]) -> Counting:
    """Return a named way of counting, unless the model has its own weight for each row."""
    if not own_weights:
        return TIMINGS[timing]
    # A first row that has no weight is not counted, so each later one ends its cycle.
    skipped = int(not own_weights[0])
    return Counting(
        offset=skipped,
        words="the model's own weights",
        weights=lambda rows: np.array(own_weights[skipped:rows]),
        # A rule of integration opens as it closes.
        is_centred=not skipped and closes(own_weights[::-1]),
    )


def closes(own_weights: tuple[float, ...]) -> bool:
    """Tell whether a model's last weight is the smaller one that ends a rule of integration."""
    # At most half the one before it, allowing for rounding. A shorter horizon ends in it too.
    return len(own_weights) > 1 and own_weights[-1] <= 0.51 * own_weights[-2]
