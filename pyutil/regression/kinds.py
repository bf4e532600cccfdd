"""The kinds of model. Saved files, `pyutil fit` and the appraisal file all follow this table."""

import inspect
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from pyutil import regression
from pyutil.errors import InputError
from pyutil.regression.core.model import UtilityModel

Fit: TypeAlias = Callable[..., UtilityModel]


class Kind(NamedTuple):
    """A kind of model, by its public names. Its code is loaded only when it is used."""

    model_name: str
    fit_name: str
    bootstrap_name: str = ""

    @property
    def model(self) -> type[UtilityModel]:
        """Its class."""
        model: type[UtilityModel] = getattr(regression, self.model_name)
        return model

    @property
    def fit(self) -> Fit:
        """The function `fit(formula, data, **options)`."""
        fit: Fit = getattr(regression, self.fit_name)
        return fit

    @property
    def bootstrap(self) -> Fit | None:
        """A function that is called as `bootstrap_two_part` is, if the kind has one."""
        return getattr(regression, self.bootstrap_name) if self.bootstrap_name else None

    @property
    def options(self) -> dict[str, inspect.Parameter]:
        """The keyword arguments of `fit`. One without a default must be given."""
        parameters = inspect.signature(self.fit, eval_str=True).parameters
        return {name: each for name, each in parameters.items() if each.kind is each.KEYWORD_ONLY}


KINDS = {
    "two-part": Kind("TwoPartModel", "fit_two_part", "bootstrap_two_part"),
    "aldvmm": Kind("AldvmmModel", "fit_aldvmm"),
    "linear": Kind("LinearModel", "fit_linear"),
    "mixed": Kind("MixedModel", "fit_mixed"),
    "mmrm": Kind("MmrmModel", "fit_mmrm"),
    "gee": Kind("GeeModel", "fit_gee"),
}


def kind_of(model: object) -> str:
    """Name a model's kind."""
    for name, kind in KINDS.items():
        if type(model) is kind.model:
            return name
    raise InputError(f"Expected a fitted model, not a {type(model).__name__}.")
