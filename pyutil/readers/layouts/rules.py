"""Read a user's own rules of severity."""

import inspect
import tomllib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from pyutil.common.paths import expanded
from pyutil.errors import InputError, choose_name, located
from pyutil.readers.cells.numerals import read_number
from pyutil.readers.cells.source import File, name_of, open_source
from pyutil.readers.cells.text import decode
from pyutil.readers.layouts.by_age.declared import advice_in_toml
from pyutil.readers.layouts.life_tables import read_life_table
from pyutil.readers.layouts.norms import read_norms
from pyutil.readers.tables.table import read_table
from pyutil.severity import SeverityRules, severity_rules

#: The keys that may name a file, and the reader of each.
_READERS: dict[str, Callable[..., object]] = {
    "life_table": read_life_table,
    "norms": read_norms,
    "classes": read_table,
    "remaining_qalys": read_table,
}


def read_severity_rules(path: File) -> SeverityRules:
    """Read your own rules of severity from a TOML file.

    Parameters
    ----------
    path
        A file whose keys are the arguments of `severity_rules`. `classes`, `life_table`, `norms`
        and `remaining_qalys` may each name a file beside it. To say what that file holds, write
        a table as in an appraisal file: `{ file = "lt.csv", read = { measure = "mx" } }`.

    Returns
    -------
    SeverityRules
        Named after the file, unless it has a `name`.
    """
    return rules_in(path, lambda name: expanded(path).parent / expanded(name))


def rules_in(path: File, locate: Callable[[str], Path]) -> SeverityRules:
    """Read a file of rules. `locate` finds each file that it names."""
    with located(name_of(path)):
        source = open_source(path)
        try:
            settings = tomllib.loads(decode(source.data, source.name, None))
        except tomllib.TOMLDecodeError as error:
            raise InputError(f"it is not a TOML file of rules: {error}.") from None
        if not settings:
            raise InputError("it holds no rules. Give classes, or based_on with an agency's name.")
        keys = inspect.signature(severity_rules).parameters
        rules: dict[str, Any] = {"name": Path(path).name}
        for written, value in settings.items():
            key = choose_name("key of the rules", written, keys)
            is_file = isinstance(value, dict) or (isinstance(value, str) and Path(value).suffix)
            if key in _READERS and is_file:
                with located(key), advice_in_toml():
                    rules[key] = _read(_READERS[key], value, locate)
            else:
                rules[key] = _plain(key, value)
        return severity_rules(rules)


def _plain(key: str, value: object) -> object:
    """Check the texts, and read a rate such as "3.5%" as an appraisal file does."""
    if key in ("name", "currency") and isinstance(value, list | dict):
        raise InputError(f"{key} is {value}, but must be text.")
    if key == "discount_rate" and isinstance(value, str):
        return value if (rate := read_number(value, ".")) is None else rate
    return value


def _read(
    read: Callable[..., object], entry: str | dict[str, Any], locate: Callable[[str], Path]
) -> object:
    """Read a file that is named alone, or in a table with its reader's arguments."""
    given: dict[str, Any] = {"file": entry} if isinstance(entry, str) else dict(entry)
    file, options = given.pop("file", None), given.pop("read", {})
    names: list[Any] = file if isinstance(file, list) else [file]
    if not all(isinstance(name, str) for name in names) or not isinstance(options, dict):
        raise InputError('Write it in the form { file = "table.csv", read = { sheet = "2019" } }.')
    keys = list(inspect.signature(read).parameters)[1:]
    arguments = {choose_name("key", key, keys): value for key, value in (given | options).items()}
    paths = [locate(name.replace("\\", "/")) for name in names]
    return read(paths if isinstance(file, list) else paths[0], **arguments)
