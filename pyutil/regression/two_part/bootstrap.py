"""The cluster bootstrap of a two-part model."""

from concurrent.futures import Executor
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from pyutil.common.arguments import Floats, Integers, whole_number
from pyutil.draws import Seed, seed_for, uniforms
from pyutil.errors import FitError, InputError, warn
from pyutil.regression.core import observed
from pyutil.regression.core.covariance import symmetric
from pyutil.regression.core.model import Progress
from pyutil.regression.core.sample import PerRow, Sample, require_rows
from pyutil.regression.two_part.model import TwoPartModel
from pyutil.regression.two_part.parts import Parts

_MOST_RESAMPLES = 100_000
_RESAMPLES_A_TASK = 20
# Resamples that fail are not a random few, so many of them would narrow the intervals.
_MOST_FAILURES = 0.05


class _Resample(NamedTuple):
    coefficients: Floats
    separated: bool


@dataclass(frozen=True)
class _Resampler:
    parts: Parts
    weights: Floats
    unit: Integers
    seed: int

    def __call__(self, numbers: range) -> list[_Resample | str]:
        """Fit each resample, or give the reason that it cannot be fitted."""
        return [self._fit(number) for number in numbers]

    def _fit(self, number: int) -> _Resample | str:
        units = int(self.unit.max()) + 1
        # A stream for each resample, so that it does not matter which worker draws it.
        drawn = (uniforms(1, units, seed=self.seed, stream=number)[0] * units).astype(np.intp)
        try:
            fits = self.parts.fit(self.weights * np.bincount(drawn, minlength=units)[self.unit])
        except FitError as error:
            return str(error)
        return _Resample(fits.coefficients, fits.separation is not None)


def bootstrap_two_part(
    model: TwoPartModel,
    data: pd.DataFrame,
    *,
    n: int = 1000,
    seed: Seed = "auto",
    weights: PerRow = None,
    cluster: PerRow = None,
    executor: Executor | None = None,
    progress: Progress = None,
) -> TwoPartModel:
    """Refit a two-part model to resamples of its clusters or, if it has none, of its rows.

    Firth's method is used in any resample that shows separation, and the model says how many did.

    Parameters
    ----------
    model, data
        A fitted model, and the data that it was fitted to.
    n
        The number of resamples.
    seed
        By default it follows from the model. A seed gives the same resamples with any
        executor and any number of workers.
    weights, cluster
        Needed only if the model was given these as values, not as the names of columns.
    executor
        Any `concurrent.futures.Executor`, to share out the work.
    progress
        Called as `progress(done, total)`.

    Returns
    -------
    TwoPartModel
        The same estimates, with `replicates` and their covariance. Its draws are replicates
        chosen at random, so they do not assume a normal distribution.
    """
    count = whole_number("n", n, low=2, high=_MOST_RESAMPLES)
    sample = _sample_of(model, data, weights, cluster)
    assert sample.clusters is not None
    seed = seed_for(seed, "bootstrap", model.coefficients)
    resampler = _Resampler(
        model._split(sample), model._prior_weights(sample), sample.clusters, seed
    )
    tasks = [range(count)[i : i + _RESAMPLES_A_TASK] for i in range(0, count, _RESAMPLES_A_TASK)]
    results: list[_Resample | str] = []
    for batch in executor.map(resampler, tasks) if executor else map(resampler, tasks):
        results += batch
        if progress:
            progress(len(results), count)
    notes = _failures([each for each in results if isinstance(each, str)], count)
    labels = model.coefficients.index
    fitted = [each for each in results if not isinstance(each, str)]
    if separated := sum(each.separated for each in fitted):
        notes += (f"Firth's fit was used in {separated:,} resamples, which showed separation.",)
    replicates = np.array([each.coefficients for each in fitted])
    return replace(
        model,
        covariance=pd.DataFrame(symmetric(np.cov(replicates.T)), labels, labels),
        covariance_type="bootstrap",
        estimation=sample.estimation,
        notes=(f"{count:,} resamples, from seed {resampler.seed}.", *notes),
        replicates=pd.DataFrame(replicates, columns=labels),
    )


def _sample_of(model: TwoPartModel, data: pd.DataFrame, weights: PerRow, cluster: PerRow) -> Sample:
    """Rebuild a model's sample, and make sure that it is the one that the model came from."""
    if not isinstance(model, TwoPartModel) or model.estimation is None:
        raise InputError("Only a model from fit_two_part can be bootstrapped.")
    fitted = model.estimation
    weights = fitted.weights if weights is None else weights
    cluster = fitted.cluster if cluster is None else cluster
    if (fitted.weighted and weights is None) or (fitted.clusters and cluster is None):
        raise InputError("The model does not keep weights or clusters. Pass their values again.")
    require_rows(data)
    mass, units = observed.weights(fitted, data, weights), observed.units(fitted, data, cluster)
    sample = observed.fitted_rows(fitted, model._designs_read(), data, mass, units.codes)
    if sample is None or model._refitted(sample) is None:
        raise InputError(
            "These data give other estimates than the model's. Pass the data that the model was "
            "fitted to."
        )
    if not units.are_clusters:
        return sample
    if (count := len(np.unique(units.codes[sample.used]))) == 1:
        raise InputError("All the rows are in one cluster, so there is nothing to resample.")
    name = cluster if isinstance(cluster, str) else None
    return replace(sample, estimation=replace(fitted, clusters=count, cluster=name))


def _failures(reasons: list[str], count: int) -> tuple[str, ...]:
    if not reasons:
        return ()
    summary = f"{len(reasons):,} of {count:,} resamples could not be fitted"
    if len(reasons) > _MOST_FAILURES * count:
        raise FitError(
            f"{summary}, usually a sign of a level with few clusters. The first: {reasons[0]}"
        )
    warn(f"{summary}, and are left out. The first: {reasons[0]}")
    return (f"{summary}, and are left out.",)
