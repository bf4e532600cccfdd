"""What every model does: predict, standardise, compare and draw."""

from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from pyutil.common.arguments import Floats
from pyutil.draws import Seed, draw_count, seed_for
from pyutil.errors import InputError, choose_name
from pyutil.formulas.design import Design
from pyutil.regression.core import observed, standardised
from pyutil.regression.core.estimates import UNSAVED, Estimates, Profiles, as_frame, labels_of
from pyutil.regression.core.groups import By, Groups, groups, with_outer
from pyutil.regression.core.intervals import wald
from pyutil.regression.core.sample import PerRow, Sample, require_rows
from pyutil.regression.core.standardised import Means

__all__ = ["UNSAVED", "Profiles", "Progress", "Report", "UtilityModel", "as_frame", "labels_of"]

Progress: TypeAlias = Callable[[int, int], object] | None
Report: TypeAlias = Callable[[int], object] | None

#: The most predictions, draws by distinct rows by groups, that one call works through.
MOST_PREDICTIONS = 10**10

_CELLS_AT_ONCE = 2**15


@dataclass(frozen=True, eq=False, repr=False)
class UtilityModel(Estimates):
    """What every kind of regression model can do, whichever function fitted it."""

    @abstractmethod
    def _mean(self, x: Mapping[str, Floats], beta: Floats) -> Floats:
        """Give the mean outcome, by row of `beta` and profile."""

    @abstractmethod
    def _gradient(self, x: Mapping[str, Floats]) -> Floats:
        """Differentiate the mean at the estimates, with coefficients down and profiles across."""

    def _influence(self, sample: Sample) -> Floats | None:
        """Give each fitted row's first-order effect on the estimates, one row per coefficient.

        It is the inverse information times the row's score, so each row of the result sums to 0.
        Only its sums within `sample.clusters` are used.
        """
        return None

    def _designs_read(self) -> dict[str, Design]:
        """Give the design of each matrix that `_mean` takes."""
        return self.designs

    def _intervals(
        self, mean: Floats, error: Floats, df: Floats | None, level: float
    ) -> pd.DataFrame:
        return wald(mean, error, df, level).drop(columns="p_value")

    def _on_scale(self, blocks: Iterable[Floats]) -> Iterable[Floats]:
        """Pass on each block of predictions, and report any that the outcome cannot reach."""
        return blocks

    def predict(self, new: Profiles, *, interval: bool = False, level: float = 0.95) -> Any:
        """Predict the mean utility of each profile.

        Parameters
        ----------
        new
            One row per profile. A missing covariate gives a missing prediction.
        interval
            Whether to add the standard error and confidence interval of each mean.
        level
            The confidence level.

        Returns
        -------
        Series or DataFrame
            The utilities or, with `interval`, the columns `utility`, `std_error`, `conf_low`
            and `conf_high`.
        """
        profiles = as_frame(new)
        utility = self._utilities([profiles], self._estimates)[0]
        if not interval:
            return pd.Series(utility, index=profiles.index, name="utility")
        self._covariance()
        gradient = self._gradients([profiles], None)
        table = self._intervals(utility, self._errors(gradient), self._freedom(gradient), level)
        return table.rename(columns={"estimate": "utility"}).set_axis(profiles.index)

    def residuals(self, data: pd.DataFrame, *, outcome: str | None = None) -> "pd.Series[float]":
        """Subtract the predicted mean from each observed outcome.

        Parameters
        ----------
        data
            The fitted data, or a validation sample.
        outcome
            The column of outcomes, if it is not the one that the model was fitted to.

        Returns
        -------
        Series
            Missing where the outcome or a covariate is. No random effect is subtracted.
        """
        values = observed.outcomes(self.estimation, data, outcome)
        gaps = observed.gaps(self._designs_read().values(), data)
        known = ~np.any([np.isnan(values), *gaps.values()], axis=0)
        residual = np.full(len(data), np.nan)
        residual[known] = values[known] - self.predict(data[known]).to_numpy()
        return pd.Series(residual, index=data.index, name="residual")

    def means(
        self,
        data: Profiles,
        *,
        by: By = None,
        weights: PerRow = None,
        population: str = "fixed",
        cluster: PerRow = None,
        level: float = 0.95,
    ) -> pd.DataFrame:
        """Find mean utilities, standardised over a population.

        Everyone in `data` is given each level of `by` in turn, and the predictions are
        averaged, so the groups differ in nothing else.

        Parameters
        ----------
        data
            The population, usually the rows that were fitted. It need not have the outcome.
        by
            A covariate such as the health state, a list of them, or a mapping from each to the
            values that it should take. Without it, there is one overall mean.
        weights
            A column's name, or a weight for each row. By default, the model's own column.
        population
            "fixed" gives the mean of these very patients. "sample" gives that of the population
            from which they were drawn, whose error includes the chance in their covariates.
        cluster
            For a sample, the patient or other unit that was drawn. By default, the model's own.
        level
            The confidence level.

        Returns
        -------
        DataFrame
            The columns of `by`, then `utility`, `std_error`, `conf_low` and `conf_high`, and
            `df` where the intervals use the t distribution.
        """
        each = self._groups(data, by, weights)
        means = self._means(each, population, cluster)
        error, df = means.errors(self._errors(means.gradient)), self._freedom(means.gradient)
        table = self._intervals(means.estimate, error, df, level)
        return pd.concat([each.levels, table.rename(columns={"estimate": "utility"})], axis=1)

    def contrasts(
        self,
        data: Profiles,
        *,
        by: By,
        within: By = None,
        weights: PerRow = None,
        population: str = "fixed",
        cluster: PerRow = None,
        level: float = 0.95,
    ) -> pd.DataFrame:
        """Compare standardised means: each level of `by` less the first.

        Parameters
        ----------
        data, by, weights, population, cluster, level
            As for `means`. To choose the reference, give it first, as in
            `by={"arm": ["usual", "new"]}`.
        within
            Other covariates, such as the visit, at each level of which to make the comparison.

        Returns
        -------
        DataFrame
            The columns of `within` and `by`, the `contrast` in words, `estimate`, `std_error`,
            `conf_low`, `conf_high` and `p_value`, and `df` where the t distribution is used.
            Nothing is adjusted for the number of comparisons.
        """
        columns, outer = with_outer(by, within)
        each = self._groups(data, columns, weights)
        labels, later, first = standardised.comparisons(each.levels, outer)
        gaps = self._means(each, population, cluster).differences(later, first)
        error, df = gaps.errors(self._errors(gaps.gradient)), self._freedom(gaps.gradient)
        return pd.concat([labels, wald(gaps.estimate, error, df, level)], axis=1)

    def draw(
        self,
        new: Profiles,
        *,
        n: int = 1000,
        seed: Seed = "auto",
        by: By = None,
        weights: PerRow = None,
        population: str = "fixed",
        cluster: PerRow = None,
        progress: Progress = None,
    ) -> pd.DataFrame:
        """Draw mean utilities for a probabilistic analysis.

        Each draw uses one set of coefficients for every column, so the columns keep their
        correlation. No draw from a two-part model or an ALDVMM is above 1.

        Parameters
        ----------
        new
            The profiles or, with `by`, the population to standardise over.
        n
            The number of draws. Draws times columns may be at most 100 million.
        seed
            By default it follows from the model, so a call repeats exactly and different models
            are independent. A whole number fixes the draws, and a longer run begins with a shorter
            one. `None` takes a seed from the session's random numbers.
        by, weights, population, cluster
            As for `means`, to draw standardised means. An empty `by` draws the overall mean.
        progress
            Called as `progress(done, total)`.

        Returns
        -------
        DataFrame
            One row per draw, and one column for each row of `new` or each level of `by`.
        """
        if by is None and (weights is not None or _is_sample(population, cluster)):
            raise InputError("weights and population apply to standardised means. Give by as well.")
        each = None if by is None else self._groups(new, by, weights)
        frames = each or [as_frame(new)]
        labels = each.labels if each else as_frame(new).index
        total = draw_count(n, len(labels)) * len(labels) * (len(each.shares) if each else 1)
        if total > MOST_PREDICTIONS:
            raise InputError(
                f"These draws need {total:,} predictions, but one call may make at most "
                f"{MOST_PREDICTIONS:,}. Ask for fewer draws, or standardise over fewer rows."
            )
        beta = self.draw_coefficients(n=n, seed=seed).to_numpy()
        report = None if progress is None else lambda done: progress(done, total)
        draws = self._draws(frames, beta, each.shares if each else None, report)
        if each and _is_sample(population, cluster):
            means = self._means(each, population, cluster)
            fixed, stream = (
                self._errors(means.gradient),
                seed_for(seed, "sample", self.coefficients),
            )
            draws += means.sampling_errors(fixed, beta - self._estimates, stream)
            (draws,) = self._on_scale([draws])
        return pd.DataFrame(draws, columns=labels, copy=False)

    def _groups(self, data: Profiles, by: By, weights: PerRow) -> Groups:
        frame = as_frame(data)
        require_rows(frame)
        mass = observed.weights(self.estimation, frame, weights)
        return groups(frame, by, mass, list(self._designs_read().values()))

    def _matrices(self, data: pd.DataFrame) -> dict[str, Floats]:
        return observed.matrices(self._designs_read(), data)

    def _freedom(self, gradient: Floats) -> Floats | None:
        """Give the degrees of freedom, where the gradient is known and is not 0."""
        usable = np.abs(gradient).sum(axis=1) > 0
        if (found := self._degrees_of_freedom(gradient[usable])) is None:
            return None
        df = np.where(np.isnan(gradient).any(axis=1), np.nan, np.inf)
        df[usable] = found
        return df

    def _means(self, each: Groups, population: str, cluster: PerRow) -> Means:
        estimate = self._utilities(each, self._estimates, each.shares)[0]
        gradient = self._gradients(each, each.shares)
        if not _is_sample(population, cluster):
            return Means(estimate, gradient)
        units = observed.units(self.estimation, each.data, cluster)
        fitted = observed.fitted_rows(
            self.estimation, self._designs_read(), each.data, each.weights, units.codes
        )
        through_fit = None
        if fitted is not None and (influence := self._influence(fitted)) is not None:
            through_fit = standardised.unit_effects(gradient @ influence, fitted.used, units.codes)
        profiles = np.vstack([self._mean(self._matrices(group), self._estimates) for group in each])
        corrected = self.covariance_type == "survey" or units.are_clusters
        direct = standardised.deviations(profiles, each, units.codes, corrected=corrected)
        return Means(estimate, gradient, direct, through_fit)

    def _gradients(self, frames: Iterable[pd.DataFrame], shares: Floats | None) -> Floats:
        """Differentiate what `_utilities` gives, with one column per coefficient."""
        each = (self._gradient(self._matrices(frame)).T for frame in frames)
        return np.vstack([rows if shares is None else shares @ rows for rows in each])

    def _draws(
        self, frames: Iterable[pd.DataFrame], beta: Floats, shares: Floats | None, report: Report
    ) -> Floats:
        return self._utilities(frames, beta, shares, report)

    def _utilities(
        self,
        frames: Iterable[pd.DataFrame],
        beta: Floats,
        shares: Floats | None = None,
        report: Report = None,
    ) -> Floats:
        """Predict for each row of `beta`: every row of each frame, or its mean by `shares`."""
        blocks = (block for frame in frames for block in self._blocks(frame, beta))
        results, first, done = [], 0, 0
        for block in self._on_scale(blocks):
            if first == 0:
                results.append(np.empty((len(beta), block.shape[1] if shares is None else 1)))
            # Averaging the shortfall from 1 keeps rounding from taking a mean utility above it.
            results[-1][first : first + len(block)] = (
                block if shares is None else 1 - ((1 - block) * shares).sum(1)[:, None]
            )
            first, done = (first + len(block)) % len(beta), done + block.size
            if report:
                report(done)
        return results[0] if len(results) == 1 else np.hstack(results)

    def _blocks(self, frame: pd.DataFrame, beta: Floats) -> Iterator[Floats]:
        x = self._matrices(frame)
        size = min(max(_CELLS_AT_ONCE // max(len(frame), 1), 1), 256)
        for first in range(0, len(beta), size):
            block = beta[first : first + size]
            # Every block has one shape, so a draw's rounding does not depend on their number.
            with np.errstate(over="ignore", invalid="ignore"):
                utility = self._mean(x, np.resize(block, (size, beta.shape[1])))
            yield utility[: len(block)]


def _is_sample(population: str, cluster: PerRow) -> bool:
    sampled = choose_name("population", population, ("fixed", "sample")) == "sample"
    if cluster is not None and not sampled:
        raise InputError('cluster applies only with population="sample".')
    return sampled
