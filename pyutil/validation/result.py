"""The outcome of a validation, as a table and as a page."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from pyutil.common.results import Result
from pyutil.tables import Source
from pyutil.validation import r
from pyutil.validation.checks import FAILED, NOT_RUN, OWN, PASSED, THIRD_PARTY

_ORIGINS = {
    THIRD_PARTY: "the R code is other people's software.",
    OWN: "the R code was written for pyutil from the published equations, and not from its "
    "Python code.",
}


@dataclass(frozen=True, eq=False, repr=False)
class Validation(Result):
    """Each method's results in Python, compared with the same results in R.

    Attributes
    ----------
    checks
        One row per check: its `method` and name (`check`), what it is `against`, whose that is
        (`origin`), the `cases` compared, the `largest_difference`, the `tolerance`, their `unit`,
        the `verdict` ("passed", "failed" or "not run") and a `note`.
    python_versions, r_versions
        The versions of the software on each side.
    model
        A description of your own model, if one was validated.
    run_at
        When the checks were run, in UTC.
    """

    checks: pd.DataFrame
    python_versions: dict[str, str]
    r_versions: dict[str, str]
    model: tuple[str, ...]
    run_at: str
    sources: tuple[Source, ...]

    @property
    def passed(self) -> bool:
        """Whether every check that was run passed, and there was at least one."""
        return set(self.checks["verdict"]) - {NOT_RUN} == {PASSED}

    @property
    def title(self) -> str:
        """One line that says what this is."""
        return f"Validation against R: {self._tally()}"

    def to_frame(self) -> pd.DataFrame:
        """Return one row per check."""
        return self.checks.copy()

    def to_dict(self) -> dict[str, Any]:
        """Return the verdict and the fields as plain data, ready for JSON."""
        return {"passed": self.passed, **super().to_dict()}

    def describe(self) -> list[str]:
        """Give each check's note, the model and the versions, one line each."""
        noted = self.checks[self.checks["note"] != ""]
        notes = []
        for (method, verdict, note), rows in noted.groupby(
            ["method", "verdict", "note"], sort=False
        ):
            which = f"{len(rows)} checks" if len(rows) > 1 else rows["check"].item()
            notes.append(f"{method}, {which} ({verdict}): {note}")
        return [
            *notes,
            *self.model,
            *(f"{origin.capitalize()}: {meaning}" for origin, meaning in _ORIGINS.items()),
            *(
                ", ".join(f"{name} {version}" for name, version in versions.items())
                for versions in (self.python_versions, self.r_versions)
            ),
        ]

    def to_html(self) -> str:
        """Lay the validation out as a page to attach to a submission.

        Returns
        -------
        str
            A whole HTML document, which loads nothing from elsewhere and holds no patient's row.
        """
        from pyutil.reports.pages import render_page

        rows = self.checks.assign(**self._figures())
        return render_page(
            "pyutil.validation",
            "validation.html",
            validation=self,
            methods=[
                (name, each.to_dict("records")) for name, each in rows.groupby("method", sort=False)
            ],
            tally=self._tally(),
            origins=_ORIGINS,
            references=r.references(),
        )

    def _tally(self) -> str:
        counts = self.checks["verdict"].value_counts()
        return ", ".join(f"{counts.get(each, 0)} {each}" for each in (PASSED, FAILED, NOT_RUN))

    def _figures(self) -> dict[str, Any]:
        """Round for display. A check with no answer has no figures, which is not a zero."""
        largest = self.checks["largest_difference"]
        return {
            "cases": [f"{count:,}" if count else "" for count in self.checks["cases"]],
            "largest_difference": ["" if pd.isna(x) else f"{x:.1e}" if x else "0" for x in largest],
            "tolerance": [f"{x:.0e}" if x else "0" for x in self.checks["tolerance"]],
        }

    def _display_frame(self) -> pd.DataFrame:
        return self.checks.assign(**self._figures()).drop(columns=["against", "unit", "note"])
