"""Options that choose the cohort, the norms and the life table."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from pyutil.cli.options import FRACTION, NUMBER
from pyutil.cli.reading import Reading
from pyutil.errors import InputError

if TYPE_CHECKING:
    from pyutil.population import LifeTable, Norms

female_option = click.option(
    "--female", "prop_female", type=FRACTION, help="The cohort's proportion female: 0.33 or 33%."
)
norms_option = click.option(
    "--norms",
    metavar="NAME|FILE",
    help="A bundled set (see `pyutil sources`) or a file of your own.  [default: dsu-2022]",
)
floor_option = click.option(
    "--floor", type=NUMBER, help="The measure's lowest value.  [default: the norms' value set's]"
)
clip_option = click.option("--clip", is_flag=True, help="Bound results by the floor and 1.")


def chosen_norms(name_or_file: str | None, reading: Reading) -> "Norms":
    """Return bundled norms by name, or read them from a file."""
    from pyutil import population

    if name_or_file is None:
        return population.norms()
    if Path(name_or_file).suffix or Path(name_or_file).is_file():
        from pyutil.readers import read_norms

        return read_norms(name_or_file, **_dialect(reading))
    return population.norms(name_or_file)


def chosen_life_table(
    files: tuple[str, ...],
    country: str | None,
    period: str | None,
    release: str | None,
    reading: Reading,
) -> "LifeTable":
    """Read a life table from one file or one for each sex, or else return a bundled one."""
    if not files:
        from pyutil.population import life_table

        given = {"country": country, "period": period, "release": release}
        return life_table(**{name: value for name, value in given.items() if value})
    if country or release:
        raise InputError("--country and --release choose a bundled table, so drop --life-table.")
    from pyutil.readers import read_life_table

    return read_life_table(files, period, **_dialect(reading))


def _dialect(reading: Reading) -> dict[str, Any]:
    return {name: getattr(reading, name) for name in ("sheet", "encoding", "delimiter", "decimal")}
