"""Options that choose the cohort, the norms, the life table and the rules of severity."""

import inspect
from collections.abc import Callable, Iterable
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from pyutil.cli.options import FRACTION, NUMBER
from pyutil.cli.reading import Reading
from pyutil.errors import InputError, choose_name, listed, warn

if TYPE_CHECKING:
    from pyutil.population import LifeTable, Norms
    from pyutil.severity import SeverityRules

female_option = click.option(
    "--female", "prop_female", type=FRACTION, help="The cohort's proportion female: 0.33 or 33%."
)
floor_option = click.option(
    "--floor",
    type=NUMBER,
    help="The measure's lowest value.  [default: that of the norms' value set]",
)
clip_option = click.option(
    "--clip", is_flag=True, help="Limit results to lie between the floor and 1."
)

#: The readers' arguments that are numbers.
_NUMBERS: dict[str, click.ParamType] = {"per": NUMBER, "floor": NUMBER, "header_row": click.INT}  # type: ignore[type-arg]


def norms_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add --norms and --read-norms to a command."""
    command = click.option(
        "--read-norms",
        metavar="KEY=VALUE",
        multiple=True,
        help="What the file of norms holds, as for read_norms: where=Norway, columns.utility=Mean.",
    )(command)
    return click.option(
        "--norms",
        metavar="NAME|FILE",
        help="A bundled set (see `pyutil sources`) or a file of your own.  [default: dsu-2022]",
    )(command)


def chosen_norms(name_or_file: str | None, settings: Iterable[str], reading: Reading) -> "Norms":
    """Return bundled norms by name, or read them from a file."""
    from pyutil import population

    if name_or_file is not None and _is_file(name_or_file):
        from pyutil.readers import read_norms

        return read_norms(name_or_file, **_arguments(read_norms, settings, reading))
    if settings:
        raise InputError("--read-norms describes a file, so give one as --norms.")
    return population.norms() if name_or_file is None else population.norms(name_or_file)


def settle_norms(options: dict[str, Any], out: Path | None) -> "Norms":
    """Put the norms in place of the options that choose them, where they are the only input."""
    from pyutil.storage.files import refuse_overwrite

    if out:
        refuse_overwrite(out, [options["norms"]])
    norms = chosen_norms(options["norms"], options.pop("read_norms"), options.pop("reading"))
    options["norms"] = norms
    return norms


def chosen_life_table(
    files: tuple[str, ...], naming: dict[str, str | None], settings: Iterable[str], reading: Reading
) -> "LifeTable | None":
    """Read a life table from one file or one for each sex, or return the bundled one named.

    `naming` holds the country, period and release.
    """
    given = {name: value for name, value in naming.items() if value}
    if not files:
        from pyutil.population import life_table

        if settings:
            raise InputError("--read-life-table describes a file, so give one as --life-table.")
        return life_table(**given) if given else None
    if given.keys() - {"period"}:
        raise InputError("--country and --release choose a bundled table, so drop --life-table.")
    from pyutil.readers import read_life_table

    return read_life_table(files, **given | _arguments(read_life_table, settings, reading))


def chosen_rules(name_or_file: str) -> "SeverityRules":
    """Return bundled rules by name, or read them from a file."""
    if _is_file(name_or_file):
        from pyutil.readers import read_severity_rules

        return read_severity_rules(name_or_file)
    from pyutil.severity import severity_rules

    return severity_rules(name_or_file)


def _is_file(name: str) -> bool:
    return bool(Path(name).suffix) or Path(name).is_file()


def _arguments(
    read: Callable[..., Any], settings: Iterable[str], reading: Reading
) -> dict[str, Any]:
    """Turn the reading options, and settings such as where=North, into a reader's arguments."""
    keys = list(inspect.signature(read).parameters)[1:]
    given = {each.name: getattr(reading, each.name) for each in fields(reading)}
    arguments = {name: value for name, value in given.items() if value not in (None, ())}
    if unused := arguments.keys() - set(keys):
        flags = sorted(
            {f"--{name.removesuffix('_by_column').replace('_', '-')}" for name in unused}
        )
        warn(f"{listed(flags)} had no effect: it does not apply to a life table or norms.")
        arguments = {name: value for name, value in arguments.items() if name in keys}
    values: dict[str, list[Any]] = {}
    for setting in settings:
        path, equals, value = setting.partition("=")
        if not equals:
            raise InputError(f'"{setting}" must be written as KEY=VALUE, such as where=North.')
        name, _, entry = path.partition(".")
        values.setdefault(choose_name("key", name, keys), []).append(
            {entry: value} if entry else value
        )
    for name, parts in values.items():
        if name == "where":
            arguments[name] = [*reading.where, *parts]
        elif name == "sheet":
            arguments[name] = parts
        elif all(isinstance(part, dict) for part in parts):
            arguments[name] = {entry: value for part in parts for entry, value in part.items()}
            if len(arguments[name]) < len(parts):
                raise InputError(f"An entry of {name} is given more than once.")
        elif len(parts) == 1:
            arguments[name] = _NUMBERS.get(name, click.STRING)(parts[0])
        else:
            raise InputError(f"{name} is given more than once.")
    return arguments
