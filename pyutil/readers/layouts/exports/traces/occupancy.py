"""Turn a trace's counts into shares, and check that they account for everyone once."""

from collections.abc import Hashable

import numpy as np

from pyutil.common.arguments import Floats
from pyutil.errors import InputError, listed, warn

#: A spreadsheet saves shares as it shows them, so a row may miss 1 by their rounding.
ROUNDING = 0.002
#: A curve that was read off a figure may start this far above the whole cohort.
_DIGITISED = 1 + 2 * ROUNDING
_ONE_EACH = "Each person is in one state at a time."


def never_falls(values: Floats) -> bool:
    """Tell whether a column ends at its highest in every draw, as the dead do."""
    return bool((values[:, -1] >= values.max(axis=1) * (1 - 1e-9)).all())


def review_unit(what: str, values: Floats, cohort_size: float) -> None:
    """Warn of what may be shares, where the trace that they go with is in counts."""
    if cohort_size > 1 and 0 < values.max(initial=0) <= 1:
        warn(
            f"The values of {what} are taken as numbers of people out of {cohort_size:,g}, as in "
            f"the trace, but none is above 1. If they are shares, multiply them by {cohort_size:g}."
        )


class Occupancy:
    """A trace's columns, with one row per draw. `rows` holds each cell's row in the file."""

    def __init__(
        self,
        living: dict[Hashable, Floats],
        dead: dict[Hashable, Floats],
        rows: np.ndarray,
        cohort_size: float | None,
    ) -> None:
        self.living, self.dead, self.rows = living, dead, rows
        self.stated, self.size = cohort_size, cohort_size or 1.0

    def shares(self, *, from_start: bool) -> dict[Hashable, Floats]:
        """Return the living states' shares of the cohort, which may lack its row for cycle 0."""
        total = np.asarray(sum([*self.living.values(), *self.dead.values()]))
        if (subtotal := self._subtotal_of_the_dead(total)) is not None:
            total = total - self.dead.pop(subtotal)
        self.size = self._stated_for(total) or _cohort_size(total, complete=bool(self.dead))
        if self.size != 1 and not (self.dead or self.stated):
            unsure = "The trace holds counts and does not show the dead"
            if not from_start:
                raise InputError(f"{unsure} or cycle 0. Give cohort_size under [settings].")
            warn(
                f"{unsure}, so its first row's {self.size:,g} people are taken as the whole "
                "cohort. Confirm that with cohort_size under [settings]."
            )
        self._require_in_range(self.living | self.dead)
        least = (1 - ROUNDING) * self.size if self.dead else -np.inf
        if (wrong := (total < least) | (total > (1 + ROUNDING) * self.size)).any():
            is_even = 0 < total.max() < self.size and np.ptp(total) <= ROUNDING * total.max()
            years = f" For years in each state, set cohort_size = {total.max():.12g}."
            raise InputError(
                f"row {self.rows[wrong][0]}: occupancy sums to {total[wrong][0]:.6g}, but must "
                f"{'sum to' if self.dead else 'not be above'} {self.size:g}. {_ONE_EACH} The "
                f"columns that were added up are {listed([*self.living, *self.dead])}."
                + (years if is_even else "")
            )
        return self._scaled()

    def curves(self) -> dict[Hashable, Floats]:
        """Return survival curves, which may be percentages, as shares of the cohort."""
        highest = max(values.max() for values in self.living.values())
        self.size = self._stated_for(highest / _DIGITISED) or (100.0 if 50 < highest < 105 else 1.0)
        for label, values in self.living.items():
            if (1 + 1e-9) * self.size < (top := values.max()) <= _DIGITISED * self.size:
                warn(f'"{label}" reaches {top:.6g}, and was lowered to {self.size:g} there.')
                self.living[label] = np.minimum(values, self.size)
        self._require_in_range(self.living)
        for label, values in self.living.items():
            if (rising := np.diff(values) > 2 * ROUNDING * self.size).any():
                raise InputError(
                    f'row {self.rows[:, 1:][rising][0]}, column "{label}": it rises, so it is no '
                    "survival curve. If the table holds states as well as curves, leave one or "
                    "the other out with ignore."
                )
        return self._scaled()

    def beside(self, name: str, values: Floats) -> Floats:
        """Return a column that is not a state, such as the number on treatment, as shares."""
        self._require_in_range({name: values})
        review_unit(f'"{name}"', values, self.size)
        return values / self.size

    def require_no_revival(self, alive: Floats) -> None:
        """Refuse a trace in which the dead come back."""
        if (rising := np.diff(alive) > 2 * ROUNDING).any():
            raise InputError(
                f"row {self.rows[:, 1:][rising][0]}: more are alive than in the row before. "
                "Is a state missing, or are the rows out of order?"
            )

    def dead_at_start(self, alive: Floats) -> float:
        """Return the share who are dead in the first row, beyond what rounding explains."""
        if self.dead:
            return float(sum(values[:, 0].mean() for values in self.dead.values()) / self.size)
        missing = 1 - float(alive[:, 0].mean())
        return missing if missing > ROUNDING else 0.0

    def _subtotal_of_the_dead(self, total: Floats) -> Hashable | None:
        """Find a column that only adds up the causes of death, and so counts the dead twice."""
        if len(self.dead) < 2 or np.ptp(total) <= (slack := 2 * ROUNDING * total[0, 0]):
            return None
        half = np.asarray(sum(self.dead.values())) / 2
        found = (x for x in reversed(self.dead) if np.abs(self.dead[x] - half).max() <= slack / 4)
        return next(found, None)

    def _stated_for(self, values: Floats) -> float | None:
        """Return the stated size of the cohort, unless this trace is in shares already."""
        # Rows of years spent in each state sum to the cycle's length, which may be below 1.
        return self.stated if np.max(values) > 1 + ROUNDING or self.size < 1 else None

    def _scaled(self) -> dict[Hashable, Floats]:
        if self.size == 1:
            return self.living
        return {label: values / self.size for label, values in self.living.items()}

    def _require_in_range(self, columns: dict[Hashable, Floats]) -> None:
        for label, values in columns.items():
            # One minus the other states can come out a rounding error below 0.
            low, high = -1e-9 * self.size, (1 + 1e-9) * self.size
            if values.min() < low or values.max() > high:
                bad = (values < low) | (values > high)
                raise InputError(
                    f'row {self.rows[bad][0]}, column "{label}": occupancy is '
                    f"{values[bad][0]:.10g}, but must lie between 0 and {self.size:g}. For numbers "
                    "of people, give cohort_size under [settings]."
                )


def _cohort_size(total: Floats, *, complete: bool) -> float:
    """Find the number of people from the rows' sums. Shares that sum wrongly are not counts."""
    first = float(total[0, 0])
    if first < 2 - 1e-9:
        return 1.0
    exact = complete and np.ptp(total) < 1e-9 * first and abs(first - round(first)) > 1e-9 * first
    if exact:
        return first
    return float(round(np.median(total) if complete else first))
