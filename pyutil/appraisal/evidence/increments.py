"""Set a model's drawn differences against one arm, which the draws hold at its base case."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from pyutil.appraisal.plan import Group
from pyutil.common.arguments import Floats
from pyutil.errors import InputError, listed
from pyutil.readers.layouts.exports.draws import Drawn
from pyutil.readers.layouts.exports.increments import Pair


class Increments(NamedTuple):
    """Each arm's outcome less that of the `reference`, in each draw."""

    reference: str
    by_arm: dict[str, Floats]


def increments(drawn: Mapping[Pair, Drawn], group: Group) -> Increments:
    """Find the arms of each difference. One with no "vs" is a treatment less a comparator."""
    arms = {arm.name: arm for arm in group.arms}
    reference = _reference(drawn, group)
    others = [name for name, arm in arms.items() if arm.compared and name != reference]
    by_arm = {reference: np.zeros(len(next(iter(drawn.values()))))}
    for pair, values in drawn.items():
        named = [name for name in pair if name and name != reference]
        if pair.first == reference and not (named or values.any()):
            continue
        name, *spare = named or others or [reference]
        if spare or name in by_arm:
            raise InputError(
                f'Each other arm needs one difference from "{reference}", under a heading that '
                f'names it. Name any, as in columns = {{ "QALYs ARM vs {reference}" = "HEADING" }}.'
            )
        is_reversed = pair.second == name if pair.second else not arms[reference].comparator
        by_arm[name] = np.asarray(-values if is_reversed else values, float)
    for name, arm in arms.items():
        if arm.blend and name not in by_arm and arm.blend.keys() <= by_arm.keys():
            by_arm[name] = np.sum([share * by_arm[x] for x, share in arm.blend.items()], axis=0)
    if absent := [name for name in others if name not in by_arm]:
        raise InputError(f'There are no draws of {listed(absent)} against "{reference}".')
    return Increments(reference, by_arm)


def _reference(drawn: Mapping[Pair, Drawn], group: Group) -> str:
    """Name the arm that every difference is from, or else the only comparator or treatment."""
    candidates: tuple[set[str | None], ...] = (
        {pair.second for pair in drawn},
        {arm.name for arm in group.arms if arm.comparator},
        {arm.name for arm in group.arms if arm.compared and not arm.comparator},
    )
    for name, *more in filter(None, candidates):
        if name and not more:
            return name
    raise InputError(
        "With several treatments and several comparators, every difference must be from one arm. "
        'Name it in each heading, as in "QALYs new vs old".'
    )
