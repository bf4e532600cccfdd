"""A trial's utilities by patient and planned visit, with the dead apart from the missing."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from pyutil.common.arguments import Bools, Floats, Integers
from pyutil.common.results import Result
from pyutil.formulas.values import as_factor, from_codes, from_column


@dataclass(frozen=True, eq=False, repr=False)
class TrialVisits(Result):
    """A trial's utilities by patient and planned visit, from `trial_visits`.

    Attributes
    ----------
    patients
        One row per patient, with each column of the data that is the same at all their visits.
    utilities
        One row per patient, and one column per visit. It is missing where no utility was recorded,
        and after death.
    years
        The time of each visit from the first, or missing if the times were not given.
    death_years
        The time of each patient's death from the first visit, or missing.
    visits_alive, visits_followed
        For each patient, the number of visits before death, and up to the last recorded utility.
    columns
        The columns that were read, by what they hold.
    """

    patients: pd.DataFrame
    utilities: pd.DataFrame
    years: Floats
    death_years: Floats
    visits_alive: Integers
    visits_followed: Integers
    columns: dict[str, str]

    @property
    def title(self) -> str:
        """One line that says what this is."""
        patients, visits = self.utilities.shape
        return f"Completion of {visits:,} planned visits by {patients:,} patients"

    def to_frame(self) -> pd.DataFrame:
        """Return the table of `completion`."""
        return self.completion()

    def describe(self) -> list[str]:
        """Say how deaths and missing utilities were counted."""
        death = self.columns.get("death")
        return [
            "A visit is missed if the patient has a later utility. Otherwise they dropped out.",
            f'Deaths are from "{death}". Completion is a share of the living.'
            if death
            else "No times of death were given, so every patient is expected at every visit.",
        ]

    def completion(self) -> pd.DataFrame:
        """Count who completed each visit, and why the others did not.

        Returns
        -------
        DataFrame
            One row for each `arm` and `visit`. Of the arm's `patients`, some had `died` and the
            rest were `expected`. Those either `completed` the visit, `missed` it but came to a
            later one, or had `dropped_out`. `completion` is the share of the expected who
            completed it, and `mean` and `std_dev` describe their utilities.
        """
        alive, seen, gone = self.alive, self.seen, self.dropped_out
        counts = {
            "patients": np.ones_like(alive),
            "died": ~alive,
            "expected": alive,
            "completed": seen,
            "missed": self.missing & ~gone,
            "dropped_out": gone,
        }
        tables = []
        for arm in self.arms.categories:
            rows = np.asarray(self.arms == arm)
            table = pd.DataFrame({"arm": arm, "visit": self.utilities.columns})
            table = table.assign(**{name: each[rows].sum(axis=0) for name, each in counts.items()})
            table["completion"] = table["completed"] / table["expected"]
            table["mean"] = self.utilities[rows].mean().to_numpy()
            table["std_dev"] = self.utilities[rows].std().to_numpy()
            tables.append(table)
        return pd.concat(tables, ignore_index=True)

    @property
    def arms(self) -> pd.Categorical:
        """Each patient's arm, with the levels in the order that R gives them."""
        if "arm" not in self.columns:
            return from_codes(np.zeros(len(self.patients), dtype=int), ["all"])
        arms = as_factor(from_column(self.patients[self.columns["arm"]]))
        return arms.remove_unused_categories()

    @property
    def seen(self) -> Bools:
        """By patient and visit, whether there is a utility."""
        return self.utilities.notna().to_numpy()

    @property
    def alive(self) -> Bools:
        """By patient and visit, whether the patient was alive."""
        return np.arange(len(self.years)) < self.visits_alive[:, None]

    @property
    def missing(self) -> Bools:
        """By patient and visit, whether the patient was alive but has no utility."""
        return self.alive & ~self.seen

    @property
    def died(self) -> Bools:
        """For each patient, whether they died within the horizon."""
        return np.asarray((self.death_years <= self.years[-1]) | ~self.alive[:, -1])

    @property
    def dropped_out(self) -> Bools:
        """By patient and visit, whether the patient was alive, but has no utility from then on."""
        return self.alive & (np.arange(len(self.years)) >= self.visits_followed[:, None])
