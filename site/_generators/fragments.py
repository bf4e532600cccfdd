"""Write the files that pages include."""

from pathlib import Path

from _generators import benchmarks, calculator, commands, sources

FRAGMENTS = {
    "_generated/benchmarks.md": benchmarks.results,
    "_generated/citation.md": sources.citation,
    "_generated/commands.md": commands.reference,
    "_generated/sources.md": sources.register,
    "calculator/grid.js": calculator.script,
}


def write(site: Path) -> None:
    """Write each fragment under a site's folder."""
    for name, generate in FRAGMENTS.items():
        (site / name).parent.mkdir(exist_ok=True)
        (site / name).write_text(generate(), encoding="utf-8")
