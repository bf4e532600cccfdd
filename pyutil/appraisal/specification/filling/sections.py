"""Fill a section from the user's own tables."""

from collections.abc import Collection, Hashable, Iterable
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import pandas as pd

from pyutil.appraisal.specification.file import LIMITS, File
from pyutil.appraisal.specification.filling import by_arm, rows
from pyutil.appraisal.specification.filling.layouts import arms_among, upright, utilities_among
from pyutil.appraisal.specification.inputs import Inputs, name_of
from pyutil.appraisal.specification.merging import Keys, merged, merged_by_name
from pyutil.appraisal.specification.mistakes import Key, Mistakes
from pyutil.appraisal.specification.sources import Source
from pyutil.appraisal.specification.tables import Table, kind_of, markers_among, tables_under
from pyutil.appraisal.specification.utilities import Published
from pyutil.appraisal.specification.validation import whole
from pyutil.errors import InputError, choose_name, listed, name_key
from pyutil.readers.layouts.exports.arms import arms_rows, of_arm
from pyutil.readers.layouts.exports.columns import as_label, matching
from pyutil.readers.layouts.exports.totals import naming_advice, review_unread

Kinds: TypeAlias = tuple[type[Table], ...]
#: The arms come first, since the other tables may name them.
_SECTIONS = ("arms", "subgroups", "states", "disutilities", "events")
_MOST_ROWS = LIMITS["states"] * LIMITS["arms"]


@dataclass
class Sections:
    """Expands each `from` into the entries that its tables hold."""

    inputs: Inputs
    mistakes: Mistakes
    #: Each arm's name in the model's files.
    labels: dict[str, str] = field(default_factory=dict)
    #: The states that the user has told some column to take, by their names in the tables.
    taken: set[str] = field(default_factory=set)
    own_states: by_arm.OwnStates = field(default_factory=dict)
    #: What the tables of the arms' results call their rows and columns.
    _results: list[Hashable] = field(default_factory=list)

    def expanded(self, raw: Keys, kind: type[Table] = File, key: Key = ()) -> Keys:
        """Return a table of keys with every section filled in."""
        raw = dict(raw)
        holder = raw if key else raw.get("settings")
        if isinstance(holder, dict) and isinstance(takes := holder.get("states"), dict):
            self.taken.update(map(str, takes.values()))
        for name in _SECTIONS:
            kinds, named = tables_under(kind, name)
            if named and name in raw:
                raw[name] = self._section(raw[name], kinds, (*key, name))
        return raw

    def _section(self, given: Any, kinds: Kinds, key: Key) -> Keys:
        typed = dict(given) if isinstance(given, dict) else {"from": given}
        # A state or an event may itself be called "from".
        is_entry = isinstance(given, dict) and _is_entry(given.get("from"), kinds)
        sources = [] if is_entry else typed.pop("from", [])
        if key == ("arms",):
            self._note_labels(typed)
        if key in (("arms",), ("states",)):
            self.inputs.names.update(typed, self.labels.values())
        entries = self._from_tables(sources, kinds, key)
        listed_as = {name_key(name): name for name in entries}
        for name, entry in typed.items():
            label = self.labels[name] if key == ("arms",) else name
            # R has one empty list for an empty table of keys too.
            entry = {} if isinstance(entry, list) and not entry else entry
            # The results may use an arm's own name, where its trace or its draws use a label.
            if name_key(label) not in listed_as and not matching(name, self.labels.values()):
                label = name
            if (row := listed_as.pop(name_key(label), None)) is not None:
                entries = {name if each == row else each: keys for each, keys in entries.items()}
                total, entry = entries[name].get("qalys"), merged(entries[name], entry, kinds)
                if total is not None and isinstance(entry, dict) and "trace" in entry:
                    entry.setdefault("model_qalys", total)
            entries[name] = entry
        if key == ("arms",):
            self._note_labels(entries)
            if not any(isinstance(each, dict) and "costs" in each for each in entries.values()):
                advice = f"Type them, or {naming_advice('costs')}"
                with self.mistakes.at(*key, "from"):
                    review_unread(self._results, "costs", advice)
            # A table of results is often sorted by cost, so the order that was typed comes first.
            entries = dict.fromkeys(typed) | entries
        return {
            name: self.expanded(entry, kind_of(entry, kinds) or kinds[0], (*key, name))
            if isinstance(entry, dict)
            else entry
            for name, entry in entries.items()
        }

    def _note_labels(self, arms: Keys) -> None:
        for arm, keys in arms.items():
            label = keys.get("label") if isinstance(keys, dict) else None
            self.labels[arm] = self.labels.get(arm, arm) if label is None else as_label(label)

    def _from_tables(self, sources: Any, kinds: Kinds, key: Key) -> Keys:
        entries: Keys = {}
        for source in sources if isinstance(sources, list) else [sources]:
            more = None
            with self.mistakes.at(*key, "from"):
                more = self._read(source, kinds, key, is_first=not entries)
            if more is None:
                self.mistakes.set_aside.add(key)
            entries = merged_by_name(entries, more or {}, kinds)
        for name, entry in entries.items():
            # One event for each patient is a default that nobody with a table means.
            if key[-1] == "events" and "number" not in entry and not markers_among(entry, kinds):
                advice = 'Name its column, as in columns = { number = "HEADING" }.'
                self.mistakes.add((*key, "from"), f'"{name}" has no number. {advice}')
                break
        return entries

    def _read(self, given: Any, kinds: Kinds, key: Key, *, is_first: bool) -> Keys:
        # A named vector is a table of one row.
        if isinstance(given, dict) and all(isinstance(x, int | float) for x in given.values()):
            given = pd.DataFrame([given], index=[1])
        shared = dict(given) if isinstance(given, dict) else {"file": given}
        source = whole(Source, {k: shared.pop(k) for k in Source.model_fields if k in shared})
        units = _units(shared.pop("units", {}))
        known = {"name", *(name for kind in kinds for name in kind.model_fields)}
        known |= {"cohort_size"} if "costs" in known else set()
        if unknown := [name for name in (*source.columns, *shared, *units) if name not in known]:
            raise InputError(f"The entries here have no key {listed(unknown, 'or')}.")
        entries = {}
        with self.inputs.opened(source) as table:
            if key == ("arms",):
                self._results += [*table.columns, *map(str, table.iloc[:, :1].to_numpy().flat)]
            for row, name, keys in self._rows(table, known - {"label"}, units, key, is_first):
                own = rows.per_patient(shared | keys)
                if "std_error" in known:
                    own = rows.in_one_form(own, Published.alternatives, [*source.columns, *shared])
                entries[name] = own
                self.mistakes.origins[(*key, name)] = f"{name_of(source)}, row {row}"
        return entries

    def _rows(
        self, table: pd.DataFrame, known: set[str], units: dict[str, str], key: Key, is_first: bool
    ) -> Iterable[rows.Entry]:
        if key[0] == "arms" and len(key) > 1:
            table = _arms_part(table, self.labels[key[1]], self.labels.values())
        if not 0 < len(table) <= _MOST_ROWS:
            raise InputError(f"It has {len(table):,} rows, but needs 1 to {_MOST_ROWS:,}.")
        if len(key) == 1:
            # A state that is called for as "PF_new" is not the state PF of the arm "new".
            is_sorted = not self.taken.isdisjoint([*table.columns, *table.iloc[:, 0]])
            table = upright(table, known, () if is_sorted else self.labels.values())
        columns = rows.headings(table, known)
        if key == ("states",):
            arms = {name_key(label): arm for arm, label in self.labels.items()}
            each_arms = by_arm.in_rows(table, known, arms)
            if each_arms is None and is_first and "mean" not in columns:
                each_arms = by_arm.in_grid(table, columns.get("name"), arms)
            if each_arms is not None:
                each_arms = {arm: utilities_among(own) for arm, own in each_arms.items()}
                return by_arm.as_states(each_arms, arms, self.own_states)
        by_arms = any(matching(label, table.columns) for label in self.labels.values())
        if key == ("events",) and by_arms and "number" not in columns:
            raise InputError("These numbers differ by arm. Give the table as each arm's events.")
        if absent := units.keys() - columns.keys():
            raise InputError(f"There are units for {listed(sorted(absent))}, but no such column.")
        columns |= {name: columns[name]._replace(unit=unit) for name, unit in units.items()}
        entries = list(rows.entries(table, columns))
        if key == ("arms",):
            return arms_among(entries, self.labels.values())
        return utilities_among(entries) if key == ("states",) else entries


def _is_entry(value: Any, kinds: Kinds) -> bool:
    if isinstance(value, dict) and "file" not in value:
        return not value or any(key in kind.model_fields for key in value for kind in kinds)
    return isinstance(value, int | float)


def _units(given: Any) -> dict[str, str]:
    if not isinstance(given, dict):
        raise InputError('units must name each column\'s key, as in { duration = "weeks" }.')
    return {
        key: choose_name("unit", f"{str(unit).removesuffix('s')}s", rows.UNITS)
        for key, unit in given.items()
    }


def _arms_part(table: pd.DataFrame, arm: str, arms: Collection[str]) -> pd.DataFrame:
    """Return an arm's events, from its own rows or from the column that bears its name."""
    own = [label for label in table.columns if name_key(label) == name_key(arm)]
    if own and not arms_rows(table, arms):
        return table.assign(number=table[own[0]])
    return of_arm(table, arm, arms)
