"""What the report calls each method, set of norms and way of discounting."""

from typing import NamedTuple

from pyutil.common.discounting import DiscountSchedule, rate_in_words
from pyutil.population import Norms


class Method(NamedTuple):
    """A method's name in words, and the source that sets it out."""

    name: str
    source: str = ""


ADJUSTMENTS = {
    "multiplicative": Method("multiplicative method", "ara-brazier-2010"),
    "bounded": Method("multiplicative method, bounded for negative utilities", "bungey"),
    "mlt": Method("multiplicative method with linear transformation", "bungey"),
    "additive": Method("additive method"),
    "none": Method("no adjustment"),
}
COMORBIDITIES = {
    "multiplicative": Method("multiplicative method", "ara-brazier-2017"),
    "additive": Method("additive method", "ara-brazier-2017"),
    "minimum": Method("minimum method", "ara-brazier-2017"),
    "regression": Method("regression method", "ara-brazier-2017"),
    "mlt": ADJUSTMENTS["mlt"],
}


def norms_name(norms: Norms) -> str:
    """Name a set of norms by its publication, if it has one."""
    return next((each.title for each in norms.sources if each.name == norms.name), norms.label)


def discounted(rate: float | DiscountSchedule) -> str:
    """Say how QALYs are discounted."""
    return f"discounted at {rate_in_words(rate)}" if rate else "not discounted"
