"""The methods, written from what was run: the `utilities`, the `outcomes`, their `uncertainty`."""

from collections.abc import Iterator

from pyutil.reports.document import Block, Bullets, Inline, Paragraph
from pyutil.reports.document.tables import table, text
from pyutil.reports.submission.methods import outcomes, uncertainty, utilities
from pyutil.reports.submission.scope import Scope
from pyutil.reports.text import joined

_STAGES = (
    utilities.sources,
    utilities.adjustment,
    outcomes.qalys,
    outcomes.severity,
    outcomes.decision,
    uncertainty.scenarios,
    uncertainty.draws,
)


def methods(scope: Scope) -> Iterator[Block]:
    """Yield a paragraph for each stage of the analysis that was run."""
    for stage in _STAGES:
        parts: list[Inline] = []
        for sentence in stage(scope):
            parts += [
                " " * bool(parts),
                *([sentence] if isinstance(sentence, str) else sentence),
                ".",
            ]
        if parts:
            yield Paragraph(*parts)


def warnings(scope: Scope) -> Iterator[Block]:
    """Yield the points that a reviewer may raise."""
    raised = scope.appraisal.warnings
    yield Bullets(raised) if raised else Paragraph("The checks raised no warning.")


def provenance(scope: Scope) -> Iterator[Block]:
    """Yield the versions of the software and the fingerprint of each file."""
    versions = joined(f"{name} {version}" for name, version in scope.appraisal.versions.items())
    yield Paragraph(
        f"The analysis used {versions}. The tables follow the usual order of a company's evidence "
        "submission, but this report is not an agency's template."
    )
    yield from table(
        "The inputs that were read",
        scope.rows("inputs"),
        text("Input", "file"),
        text("SHA-256 hash", "sha256"),
    )
