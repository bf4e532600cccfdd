"""What `pyutil map` does with each kind of data: answers, index values, means or other measures."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from pyutil import instruments
from pyutil.cli.reading import Reading
from pyutil.cli.scored import Input, Scored
from pyutil.common.arguments import column
from pyutil.errors import InputError, listed
from pyutil.instruments.answers import cell_name
from pyutil.instruments.eq5d.columns import answer_columns
from pyutil.instruments.eq5d.tariffs import ValueSet
from pyutil.instruments.mapping.people import attribute, read_numbers
from pyutil.instruments.mapping.published.inputs import read_inputs
from pyutil.instruments.mapping.published.model import UtilityMapping, needs_of
from pyutil.instruments.mapping.versions import mapping_route
from pyutil.tables import cite

Options = dict[str, Any]
#: Maps the user's table. It is made before that is read, so that the file is not blamed.
Mapper = Callable[[Input], Scored]

_CODES = ("female_code", "male_code")
_OF_A_FILE = ("model", "link", "sign", "covariance", "questionnaire")


def _number_or_name(text: str | None) -> Any:
    try:
        return None if text is None else float(text[:-1]) / 100 if text[-1:] == "%" else float(text)
    except ValueError:
        return text


def _table(path: str | None) -> pd.DataFrame | None:
    # The reading options describe the user's data, and not this file.
    return None if path is None else Reading().table(path)


def _coding(given: Input, options: Options) -> Options:
    return {
        "missing": given.missing,
        "female": options["female_code"],
        "male": options["male_code"],
    }


def _between_versions(options: Options) -> Mapper:
    """Map EQ-5D answers or, with `index`, patients' index values."""
    index, method = options["index"], options["method"] or "van-hout"
    source, target = mapping_route(method, options["version"], options["value_set"])
    (mapping,), is_dsu = cite(source), source == "dsu-mapping"
    if index is not None and not is_dsu:
        raise InputError("--index needs --method dsu.")
    arguments = {"version": options["version"], "value_set": target}
    arguments["table"] = _table(options["table"])

    def mapper(given: Input) -> Scored:
        people = {"age": _number_or_name(options["age"]), "sex": options["sex"]}
        if is_dsu:
            people = {what: attribute(given.values, what, each) for what, each in people.items()}
        shared = arguments | people | _coding(given, options)
        if index is None:
            used = answer_columns(given.values, options["columns"])
            utility = instruments.map_eq5d(given.values, columns=used, method=method, **shared)
            reasons = given.unanswered(used)
        else:
            used = [column(given.values, index).name]
            shared["bandwidth"] = _number_or_name(options["bandwidth"]) or 0
            values, scored_with = given.values[used[0]], options["scored_with"]
            utility = instruments.map_eq5d_index(values, scored_with=scored_with, **shared)
            reasons = {"no index value": given.lacks(used)}
        for what, cells in people.items():
            if isinstance(cells, pd.Series):
                reasons[f"no {what}"] = given.lacks([cells.name])
                used.append(cells.name)
        reasons["no state within the bandwidth"] = utility.isna().to_numpy()
        added = utility.to_frame(_name(options, target))
        title = f"{mapping.title}, to the {target.label} value set"
        return Scored(title, added, used, reasons, (mapping, *target.sources), (target.note,))

    return mapper


def _name(options: Options, target: ValueSet) -> str:
    return str(options["name"] or f"utility_{target.version.lower()}")


def _means(options: Options) -> Mapper:
    """Map a table of published means, one a row."""
    origin, target = (instruments.value_set(options[key]) for key in ("scored_with", "value_set"))
    sets: Options = {"scored_with": origin, "value_set": target, "table": _table(options["table"])}
    sets["bandwidth"] = _number_or_name(options["bandwidth"] or "dsu")

    def mapper(given: Input) -> Scored:
        figures, used = {}, []
        for key in ("mean", "std_error", "age", "prop_female"):
            figures[key] = _number_or_name(options[key])
            if figures[key] is None and key in ("age", "prop_female") and key in given.values:
                figures[key] = key
            if key == "mean" or isinstance(figures[key], str):
                cells = column(given.values, options[key] or key)
                coded = cells.mask(given.lacks([cells.name]))
                figures[key] = pd.Series(read_numbers(coded, frozenset()), cells.index)
                used.append(cells.name)
        result, name = instruments.map_eq5d_mean(**figures, **sets), _name(options, target)
        added = pd.DataFrame({f"{name}_std_error": result.std_error, name: result.mean})
        added = added if options["std_error"] else added[[name]]
        reasons = {"a missing figure": result.mean.isna().to_numpy()}
        notes = (*result.describe(),)
        return Scored(result.title, added, used, reasons, result.sources, notes, "mapped")

    return mapper


def _figures(path: str | None) -> pd.DataFrame | None:
    """Read coefficients or their covariance. Only a blank or a dash stands for no figure."""
    if path is None:
        return None
    written, values = Reading().both(path, as_text=True)
    for label in values:
        lost = written[label][values[label].isna()].dropna().astype(str)
        if len(lost := lost[lost.str.contains(r"\w")]):
            raise InputError(f'{path}, {cell_name(lost, 0)}: "{lost.iloc[0]}" is not a number.')
    return values


def mapping_named(options: Options) -> UtilityMapping:
    """Load the bundled mapping, or read the user's own from a file."""
    name, value_set = options["mapping"], options["value_set"]
    own = {key: options[key] for key in _OF_A_FILE if options[key] is not None}
    if not (Path(name).suffix or own):
        return instruments.published_mapping(name, value_set=value_set)
    if not Path(name).suffix:
        raise InputError(f"--{next(iter(own))} applies only where --mapping is a file.")
    if "model" not in own or value_set is None:
        raise InputError("A file of coefficients needs its --model and its --value-set.")
    own["covariance"] = _figures(own.get("covariance"))
    return instruments.custom_mapping(
        _figures(name), value_set=value_set, name=Path(name).name, **own
    )


def reading_of(given: Input, options: Options) -> Options:
    """Return the arguments that say where a mapping's variables are."""
    columns: Any = options["columns"]
    if columns and ("=" in columns or "," in columns):
        items = [[part.strip() for part in item.split("=", 1)] for item in columns.split(",")]
        if len(set(map(len, items))) > 1:
            raise InputError("Write every entry of --columns as VARIABLE=COLUMN, or none.")
        columns = dict(items) if "=" in columns else [name for (name,) in items]
    return {"columns": columns, **_coding(given, options)}


def _questionnaire(options: Options) -> Mapper:
    """Map answers to another questionnaire."""
    mapping = mapping_named(options)

    def mapper(given: Input) -> Scored:
        reading = reading_of(given, options)
        inputs = read_inputs(given.values, needs_of(mapping), **reading)
        utility = mapping.score(given.values, clip=bool(options["clip"]), **reading)
        reasons = {f"no {name}": cells.isna().to_numpy() for name, cells in inputs.values.items()}
        added, notes = utility.to_frame(options["name"] or "utility"), (*mapping.describe(),)
        return Scored(mapping.title, added, inputs.used, reasons, mapping.sources, notes)

    return mapper


@dataclass(frozen=True)
class Kind:
    """A kind of data, with the options that it needs and the others that it takes."""

    prepare: Callable[[Options], Mapper]
    needs: tuple[str, ...]
    takes: tuple[str, ...]


_PEOPLE = ("method", "table", "age", "sex", *_CODES)
#: By the option that asks for each. The last is for answers to the EQ-5D.
KINDS = {
    "mapping": Kind(
        _questionnaire,
        (),
        ("value_set", "columns", *_CODES, *_OF_A_FILE, "clip", "draws", "by", "seed"),
    ),
    "index": Kind(
        _between_versions, ("version", "value_set", "scored_with"), (*_PEOPLE, "bandwidth")
    ),
    "mean": Kind(
        _means,
        ("scored_with", "value_set"),
        ("table", "age", "prop_female", "std_error", "bandwidth"),
    ),
    "version": Kind(_between_versions, ("value_set",), (*_PEOPLE, "columns")),
}


def _flags(keys: list[str], last: str) -> str:
    return listed((f"--{key.replace('_', '-')}" for key in keys), last).replace('"', "")


def kind_of(options: Options) -> Kind:
    """Find what the options ask for. One that would have no effect is refused."""
    given = [key for key, value in options.items() if value is not None and key != "name"]
    chosen = next((key for key in KINDS if key in given), None)
    if chosen is None:
        raise InputError(
            "Say what the file holds: --version for EQ-5D answers, --mean for published means, or "
            "--mapping for another questionnaire."
        )
    kind = KINDS[chosen]
    if absent := [key for key in kind.needs if key not in given]:
        raise InputError(f"--{chosen} needs {_flags(absent, 'and')}.")
    for key in given:
        if key not in (chosen, *kind.needs, *kind.takes):
            owners = [name for name, other in KINDS.items() if key in (*other.needs, *other.takes)]
            where = f"only with {_flags(owners, 'or')}" if owners else "by itself"
            raise InputError(f"{_flags([key], '')} applies {where}, and not with --{chosen}.")
    return kind
