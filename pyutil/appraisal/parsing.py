"""From an appraisal file's text to checked values, setting aside each key that is wrong."""

import difflib
import tomllib
from typing import Any, get_args

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from pyutil.appraisal.mistakes import Key, Mistakes
from pyutil.appraisal.schema import FORMAT, File, Table
from pyutil.errors import InputError, suggestion

_EXPECTED = {
    "float_type": "a number",
    "finite_number": "a finite number",
    "int_type": "a whole number",
    "string_type": "text in quotation marks",
    "bool_type": "true or false",
    "list_type": "a list in square brackets",
    "dict_type": "a table of keys",
    "model_type": "a table of keys",
}
#: What people type, and how to put it right.
_TOML_HINTS = {
    "“": 'Use straight quotation marks ("), not curly ones.',
    "\\": "In a path, write / and not \\.",
    "%": 'Put a percentage in quotation marks, as in "33%".',
    ",": "Write numbers with a decimal point and no thousands separator.",
}


def parse(text: str, name: str, mistakes: Mistakes) -> File:
    """Return the file's valid keys, and note the rest as mistakes."""
    raw = _toml(text, name)
    if isinstance(raw.get("format"), int) and raw["format"] != FORMAT:
        raise InputError(
            f"{name} has format = {raw['format']}, but this release of pyutil reads format "
            f"{FORMAT}. Upgrade pyutil, or correct the number."
        )
    while True:
        try:
            return File.model_validate(raw)
        except ValidationError as invalid:
            # A value that may have several types gets an error for each; the first will do.
            errors: dict[Key, ErrorDetails] = {}
            for error in invalid.errors():
                errors.setdefault(_key(raw, error), error)
            for key, error in errors.items():
                mistakes.add(key, _explain(key, error, mistakes))
                mistakes.set_aside.add(key)
            for key in sorted(errors, key=len, reverse=True):
                del _table_at(raw, key[:-1])[key[-1]]


def _toml(text: str, name: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError(f"{name} is nested too deeply to be an appraisal file.") from None
    except tomllib.TOMLDecodeError as error:
        number = str(error).partition("at line ")[2].partition(",")[0]
        line = text.split("\n")[int(number) - 1].strip() if number.isdigit() else ""
        hint = next((hint for mark, hint in _TOML_HINTS.items() if mark in line.split("#")[0]), "")
        shown = "".join(f"\n  {part}" for part in (line[:200], hint) if part)
        raise InputError(f"{name} is not valid TOML: {error}.{shown}") from None


def _key(raw: dict[str, Any], error: ErrorDetails) -> Key:
    """Follow an error's location for as long as it names keys of the file."""
    key, value = [], raw
    for part in error["loc"]:
        if isinstance(value, dict) and isinstance(part, str) and part in value:
            key.append(part)
            value = value[part]
    return tuple(key)


def _table_at(raw: dict[str, Any], key: Key) -> dict[str, Any]:
    for part in key:
        raw = raw[part]
    return raw


def _explain(key: Key, error: ErrorDetails, mistakes: Mistakes) -> str:
    if error["type"] == "extra_forbidden":
        valid = list(_schema_at(File, key[:-1]).model_fields)
        for meant in difflib.get_close_matches(key[-1].casefold(), valid, n=1):
            mistakes.set_aside.add((*key[:-1], meant))
        homes = [name for name, table in _sections().items() if key[-1] in table.model_fields]
        if len(homes) == 1:
            return f"This key does not belong here. It goes under [{homes[0]}]."
        if key[-1] in File.model_fields:
            return f"This key does not belong here. Start a table of its own: [{key[-1]}]."
        return f"There is no such key. {suggestion(key[-1], valid)}"
    if error["type"] == "value_error":
        return str(error["ctx"]["error"])
    if error["type"] in _EXPECTED:
        return f"It is {error['input']!r}, but must be {_EXPECTED[error['type']]}."
    return f"It is {error['input']!r}. {error['msg']}."


def _sections() -> dict[str, type[Table]]:
    return {name: _schema_at(File, (name,)) for name in ("settings", "population")}


def _schema_at(schema: type[Table], key: Key) -> type[Table]:
    """Find which kind of table stands at a key."""
    if not key:
        return schema
    annotation: Any = schema.model_fields[key[0]].annotation
    arguments = get_args(annotation)
    # A table of named entries, such as [states], takes up two parts of the key.
    if arguments and arguments[0] is str:
        return _schema_at(arguments[1], key[2:])
    return _schema_at(arguments[0] if arguments else annotation, key[1:])
