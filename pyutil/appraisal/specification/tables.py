"""What every table of keys can do: know its keys, its kind and its own rules."""

import difflib
import inspect
import typing
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import suppress
from functools import cache
from typing import Any, ClassVar, TypeAlias

from pydantic import (
    BaseModel,
    ConfigDict,
    PlainValidator,
    PydanticUserError,
    TypeAdapter,
    ValidationError,
    model_validator,
)

from pyutil.errors import suggestion

#: A key of the table, and what is wrong with it.
Fault: TypeAlias = tuple[str, str]
KeySets: TypeAlias = tuple[tuple[str, ...], ...]
MISSING = "This key is missing."
_annotations = cache(typing.get_type_hints)


class WrongKeysError(ValueError):
    """Keys that a table does not take. `known` are those that it does."""

    def __init__(self, faults: Mapping[str, str], known: Collection[str]) -> None:
        super().__init__(" ".join(f"{key}: {why}" for key, why in faults.items()))
        self.faults, self.known = faults, known


class Table(BaseModel):
    """A table of an appraisal."""

    model_config = ConfigDict(
        strict=True,
        frozen=True,
        allow_inf_nan=False,
        arbitrary_types_allowed=True,
        defer_build=True,
        # An older pydantic would warn of the key model_qalys.
        protected_namespaces=(),
    )

    #: The key that makes an entry this kind, among the kinds that its section allows.
    marker: ClassVar[str | None] = None
    #: The key that a value stands for when it is given in place of the whole table.
    bare: ClassVar[str | None] = None
    #: Keys that must be given together or not at all.
    together: ClassVar[KeySets] = ()
    #: Ways of saying one thing, of which only one may be used.
    alternatives: ClassVar[KeySets] = ()

    @classmethod
    def as_keys(cls, value: Any) -> Any:
        """Spell out a value that stands for the whole table."""
        if isinstance(value, dict) or cls.bare is None:
            return {} if isinstance(value, list) and not value else value
        return {cls.bare: value}

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, value: Any) -> Any:
        value = cls.as_keys(value)
        if isinstance(value, dict) and cls.model_config.get("extra") != "allow":
            unknown = [key for key in value if key not in cls.model_fields]
            if faults := {key: _no_such_key(key, cls.model_fields) for key in unknown}:
                raise WrongKeysError(faults, cls.model_fields)
        return value

    def has(self, key: str) -> bool:
        """Tell whether the user gave a key."""
        return key in self.model_fields_set

    def faults(self) -> Iterator[Fault]:
        """Yield each key that breaks a rule of this table."""
        for keys in self.together:
            if any(map(self.has, keys)):
                why = f"{MISSING} These go together: {', '.join(keys)}."
                yield from ((key, why) for key in keys if not self.has(key))
        used = [given for keys in self.alternatives if (given := list(filter(self.has, keys)))]
        for others in used[1:]:
            yield from self.no_use(others, f"with {used[0][0]}")

    def no_use(self, keys: Collection[str], why: str) -> Iterator[Fault]:
        """Yield those of some keys that were given."""
        return ((key, f"This key has no use {why}.") for key in keys if self.has(key))


def one_of_kinds(*kinds: type[Table]) -> PlainValidator:
    """Check an entry as the kind that its keys show it to be."""

    def check(value: Any) -> Table:
        if not isinstance(value, dict):
            return next((kind for kind in kinds if kind.bare), kinds[0]).model_validate(value)
        kind = kind_of(value, kinds) or _kind_meant(value, kinds)
        if kind is None:
            markers = ", ".join(filter(None, (each.marker for each in kinds)))
            raise ValueError(f"Give exactly one of these keys: {markers}.")
        elsewhere = {key for each in kinds for key in each.model_fields} - set(kind.model_fields)
        if kind.model_config.get("extra") == "allow":
            elsewhere = set()
        with_it = f"with {kind.marker}" if kind.marker else "here"
        if faults := {key: f"This key has no use {with_it}." for key in value if key in elsewhere}:
            raise WrongKeysError(faults, ())
        return kind.model_validate(value)

    return PlainValidator(check)


def kind_of(keys: Collection[str], kinds: Collection[type[Table]]) -> type[Table] | None:
    """Return the one kind that takes all of an entry's markers."""
    markers = markers_among(keys, kinds)
    wanted = markers or {None}
    fitting = (k for k in kinds if k.marker in wanted and markers <= set(k.model_fields))
    return next(fitting, None)


def markers_among(keys: Collection[str], kinds: Collection[type[Table]]) -> set[Any]:
    """Return the keys that tell one kind from another."""
    return {kind.marker for kind in kinds if kind.marker in keys}


@cache
def tables_under(table: type[Table], key: str) -> tuple[tuple[type[Table], ...], bool]:
    """Return the kinds of table that a key holds, and whether it holds many of them by name."""
    # An arm's subgroups are arms too, which its own annotation can only name.
    annotation = _annotations(table).get(key) if key in table.model_fields else None
    found, named, pending = [], False, [annotation]
    while pending:
        part = pending.pop(0)
        named = named or typing.get_origin(part) is dict
        pending += typing.get_args(part)
        if isinstance(part, type) and issubclass(part, Table):
            found.append(part)
    return tuple(found), named and bool(found)


def keyword_faults(
    function: Callable[..., Any], given: Mapping[str, Any], withheld: Collection[str] = ()
) -> Iterator[Fault]:
    """Check keys that are passed on to a function, against that function's own signature."""
    parameters = inspect.signature(function, eval_str=True).parameters
    known = {
        name: each
        for name, each in parameters.items()
        if each.kind is each.KEYWORD_ONLY and name not in withheld
    }
    for key, value in given.items():
        if key not in known:
            yield key, _no_such_key(key, known)
        elif not _accepts(known[key].annotation, value):
            yield key, f"It is {shown(value)}, which is not a value that this key takes."
    for name, each in known.items():
        if each.default is each.empty and name not in given:
            yield name, MISSING


def _accepts(annotation: Any, value: Any) -> bool:
    # An annotation that pydantic cannot follow is left to the function's own check.
    with suppress(PydanticUserError, TypeError):
        try:
            TypeAdapter(annotation, config={"arbitrary_types_allowed": True}).validate_python(value)
        except ValidationError:
            return False
    return True


def _kind_meant(keys: Collection[str], kinds: Collection[type[Table]]) -> type[Table] | None:
    """Find the kind whose marker was misspelt, so that the misspelling is what is reported."""
    if markers_among(keys, kinds):
        return None
    unknown = [key.casefold() for key in keys if all(key not in k.model_fields for k in kinds)]
    return next((k for k in kinds if difflib.get_close_matches(k.marker or "", unknown)), None)


def shown(value: object) -> str:
    """Describe a value that is of the wrong kind, in the words of the file."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str | float | int | list):
        return text if len(text := " ".join(repr(value).split())) <= 80 else f"{text[:77]}..."
    names = {"dict": "a table of keys", "DataFrame": "a data frame", "ndarray": "a matrix"}
    return names.get(type(value).__name__, f"of the type {type(value).__name__}")


def _no_such_key(key: str, known: Collection[str]) -> str:
    return f"There is no such key. {suggestion(key, known)}"
