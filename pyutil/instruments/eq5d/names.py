"""Tell from their names which columns, or which items of a long table, are the EQ-5D's."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from typing import NamedTuple, TypeAlias

from pyutil.errors import warn
from pyutil.instruments.eq5d.states import DIMENSIONS

#: For each dimension, the labels that name it.
Set: TypeAlias = dict[str, list[Hashable]]
#: The keys in a table's `attrs` for what its file's labels say of each item's column: its title,
#: such as "Mobility", and its version, "3L" or "5L".
TITLES, VERSIONS = "eq5d_titles", "eq5d_versions"

_USUAL_NAMES = {
    "MO": "mobility|mobil|mob|mo|mb",
    "SC": "self ?care|self|care|sc|lam",
    "UA": "(usual ?)?(activities|activity|activ|acts?)|usual|ua",
    "PD": "pain( ?(or|and)? ?discomfort)?|discomfort|pd",
    "AD": "anxiety( ?(or|and)? ?depression)?|anx( ?dep)?|ad|wsu",
}
_OTHER_NAMES = {
    "MO": "mobili?t?[a-z]{0,3}|walk(ing)?( ?(about|around))?|movement|moving",
    "SC": "wash(ing)?( ?(or|and)? ?dress(ing)?)?|dressing|looking ?after ?(my|your)?self"
    "|(self|s|personal) ?care?|selfc",
    "UA": "(doing ?)?(usual|daily|everyday|us|u) ?act[a-z]*|usu",
    "PD": "(having ?)?pain ?(or|and)? ?d[a-z]*|having pain",
    "AD": "anx(iety|ious)?( ?(or|and)? ?dep[a-z]*)?|depress(ion|ed)|mood"
    "|ax|(feeling ?)?worried( ?sad( ?or)? ?unhappy)?",
}
_USUAL, _OTHER = (
    r"(?:(?<![a-z])|(?<=eq)|(?<=eq5d)|(?<=[35]l))(?:{})(?![a-z])".format(
        "|".join(f"(?P<{name}>{spellings})" for name, spellings in names.items())
    )
    for names in (_USUAL_NAMES, _OTHER_NAMES)
)
_MARK = r"(?<![a-z])(?:euroqol|eq(?: ?5 ?d)?)(?: ?y)?(?: ?[35] ?l)?"
#: An item known by its number, as in "eq5d_q1" or CDISC's "EQ5D0201".
_NUMBERED = re.compile(
    rf"{_MARK}(?: ?0[12](?=0))?( ?(?:q|item)? ?0?(\d{{1,2}}))(?![a-z\d]| [dl]\b)"
)
#: CDISC numbers the 3L as questionnaire 1, and the 5L as 2.
_VERSIONS = {
    "3L": r"(?<!\d)3 ?l(?![a-z])|eq5d01(?!\d\b)",
    "5L": r"(?<!\d)5 ?l(?![a-z])|eq5d02(?!\d\b)",
}


class _Reading(NamedTuple):
    """One way to read a name. The lower its rank, the surer it is."""

    rank: int
    dimension: str
    rest: str


def words(label: Hashable) -> str:
    """Spell a name as words in lower case."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", str(label))
    return re.sub(r"[\W_]+", " ", spaced).casefold()


def _without(text: str, span: tuple[int, int]) -> str:
    return " ".join(f"{text[: span[0]]} {text[span[1] :]}".split())


def _readings(label: Hashable) -> Iterator[_Reading]:
    text = words(label)
    named = [
        (rank, found)
        for rank, each in enumerate([_USUAL, _OTHER])
        if (found := re.search(each, text))
    ]
    for rank, found in named:
        dimension, rest = str(found.lastgroup), _without(text, found.span())
        yield _Reading(rank, dimension, rest)
        # A name may have its item's number too, as in "q2_selfcare".
        if own := re.search(rf"(?<!\d)0?{DIMENSIONS.index(dimension) + 1}(?![a-z\d])", rest):
            yield _Reading(3, dimension, _without(rest, own.span()))
    if not named and (found := _NUMBERED.search(text)):
        # The sixth item is the visual analogue scale. Any other number shows another series.
        dimension = dict(enumerate([*DIMENSIONS, "VAS"], start=1)).get(int(found[2]), "")
        yield _Reading(2, dimension, _without(text, found.span(1)))


def dimension_of(label: Hashable) -> tuple[str, str] | None:
    """Split a name such as "pre_mobility" into its dimension and the rest: "MO" and "pre"."""
    found = (each for each in _readings(label) if each.dimension in DIMENSIONS)
    return next(((each.dimension, each.rest) for each in found), None)


def says_eq5d(label: Hashable) -> bool:
    """Tell whether a name says that it belongs to the EQ-5D."""
    text = words(label)
    if re.search(rf"{_MARK}(?![a-z])|eq ?5 ?d", text):
        return True
    return text.startswith("eq") and dimension_of(label) is not None  # As in "EQMOBILITY".


def unmarked(rest: str) -> str:
    """Return the rest of a name without its mention of the EQ-5D."""
    return " ".join(re.sub(_MARK, " ", rest).split())


def version_in(label: Hashable) -> str | None:
    """Return the number of levels that a name states, as "3L" or "5L"."""
    found = [version for version, mark in _VERSIONS.items() if re.search(mark, words(label))]
    return found[0] if len(found) == 1 else None


def _ranked(labels: Iterable[Hashable]) -> list[tuple[int, str, Set]]:
    """Group labels by the rest of their names. A doubtful reading counts only if one is needed."""
    groups: dict[str, dict[str, list[tuple[int, Hashable]]]] = defaultdict(
        lambda: defaultdict(list)
    )
    for label in labels:
        for rank, dimension, rest in _readings(label):
            groups[rest][dimension].append((rank, label))
    ranked = []
    for rest, group in groups.items():
        named = [name for name in DIMENSIONS if name in group]
        if named and "" not in group:
            needed = max(min(rank for rank, _ in group[name]) for name in named)
            found = {name: [each for rank, each in group[name] if rank <= needed] for name in named}
            ranked.append(
                (needed, rest, {name: list(dict.fromkeys(found[name])) for name in named})
            )
    return sorted(ranked, key=lambda each: each[0])


def fullest_set(labels: Iterable[Hashable]) -> Set:
    """Return the set that names the most dimensions."""
    return max((found for _, _, found in _ranked(labels)), key=len, default={})


def whole_sets(labels: Iterable[Hashable]) -> dict[str, Set]:
    """Return each set that names all five dimensions, by what else its names say."""
    whole, taken = dict[str, Set](), set[Hashable]()
    for _, rest, found in _ranked(labels):
        used = {label for own in found.values() for label in own}
        if len(found) == len(DIMENSIONS) and taken.isdisjoint(used):
            whole[rest] = found
            taken |= used
    _question_numbering(taken)
    return whole


def _question_numbering(labels: set[Hashable]) -> None:
    """With five visits or more, "eq5d_2_5" may be either the second item or the second visit."""
    pairs = {re.sub(_MARK, "", words(label)).strip(): label for label in labels}
    if {"2 5", "5 2"} <= pairs.keys():
        warn(
            f'"{pairs["2 5"]}" was read as item 2 at visit 5. If it is item 5 at visit 2, name the '
            'columns by their dimensions, as in "ad_2".'
        )


def members(labels: Iterable[Hashable]) -> list[Hashable]:
    """Return the labels that belong to a whole set."""
    sets = whole_sets(labels).values()
    return [label for found in sets for own in found.values() for label in own]
