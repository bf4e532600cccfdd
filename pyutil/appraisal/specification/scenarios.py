"""The keys of a named scenario: those of the base case, less some and with others changed."""

from collections.abc import Iterator
from typing import Any

from pyutil.appraisal.specification.file import File
from pyutil.appraisal.specification.filling.sections import Sections
from pyutil.appraisal.specification.inputs import fingerprint
from pyutil.appraisal.specification.merging import Keys, merged
from pyutil.appraisal.specification.utilities import Published
from pyutil.errors import InputError, suggestion, warn

_UNCERTAINTY = [key for form in Published.alternatives for key in form]
#: The keys that would not read as words if they only lost their underscores.
_WORDS = {
    "std_error": "standard error",
    "sd": "standard deviation",
    "conf_low": "lower limit",
    "conf_high": "upper limit",
    "prop_female": "proportion female",
    "ref_age": "reference age",
    "ref_prop_female": "reference proportion female",
    "qalys": "QALYs",
    "carer_qalys": "carers' QALYs",
    "severity_qalys": "QALYs for the shortfall",
    "qalys_std_error": "standard error of QALYs",
    "remove": "left out",
}
_LONGEST_LIST = 8
#: The settings that may hold a value under each time from which it applies.
_SCHEDULES = ("cycle_length", "discount_rate")


def changed(base: Keys, changes: Keys, sections: Sections) -> Keys:
    """Return a scenario's keys, from a copy of the base case's that it may alter."""
    mistakes = sections.mistakes
    removed = changes.pop("remove", [])
    removed = removed if isinstance(removed, list) else [removed]
    for dotted in removed:
        with mistakes.at("remove"):
            _remove(base, str(dotted))
    for key in sorted(changes.keys() & {"scenarios", "probabilistic"}):
        mistakes.add((key,), "This key has no use in a scenario, which is not drawn.")
        del changes[key]
    raw: Keys = merged(base, sections.expanded(changes), [File])
    if not (removed or sections.own_states) and _same(raw, base):
        warn("This scenario changes no key. To take a key away, list it under remove.")
    return _undrawn(raw, base)


def in_words(changes: Keys) -> str:
    """Say what a scenario changes, as in "States, stable: mean 0.8; standard error 0.02."."""
    return " ".join(f"{line[0].upper()}{line[1:]}." for line in _lines(changes, ()))


def _lines(keys: Keys, within: tuple[str, ...]) -> Iterator[str]:
    if within and within[-1] in _SCHEDULES:
        steps = ", ".join(f"{_spelt(value)} from {time}" for time, value in keys.items())
        yield f"{', '.join(within[:-1])}: {within[-1].replace('_', ' ')} {steps}"
        return
    inner = {key: value for key, value in keys.items() if isinstance(value, dict)}
    own = [
        f"{_WORDS.get(key, key.replace('_', ' '))} {_spelt(value)}"
        for key, value in keys.items()
        if key not in inner
    ]
    if own:
        yield ", ".join(within) + ": " * bool(within) + "; ".join(own)
    for key, value in inner.items():
        yield from _lines(value, (*within, key))


def _spelt(value: object) -> str:
    if isinstance(value, list):
        is_short = len(value) <= _LONGEST_LIST and not any(isinstance(x, dict) for x in value)
        return ", ".join(map(_spelt, value)) if is_short else f"from a list of {len(value):,}"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return f"{value:,.10g}"
    return value if isinstance(value, str) else "from another table or model"


def _same(raw: Any, base: Any) -> bool:
    """Tell whether two sets of keys agree. An empty table says no more than none does."""
    if isinstance(raw, dict) and isinstance(base, dict):
        return all(_same(raw.get(key, {}), base.get(key, {})) for key in raw | base)
    return fingerprint(raw) == fingerprint(base)


def _undrawn(raw: Keys, base: Keys) -> Keys:
    """Leave out what only draws need. A scenario's means need not suit an order or an interval."""
    raw.pop("probabilistic", None)
    if isinstance(raw.get("settings"), dict):
        raw["settings"].pop("ordered", None)
    for section in ("states", "disutilities"):
        for name, entry in raw.get(section, {}).items():
            was = base.get(section, {}).get(name)
            if isinstance(entry, dict) and isinstance(was, dict) and _moved(was, entry):
                raw[section][name] = {k: entry[k] for k in entry if k not in _UNCERTAINTY}
                raw[section][name]["std_error"] = 0
    return raw


def _moved(was: Keys, entry: Keys) -> bool:
    means = was.get("mean"), entry.get("mean")
    return all(isinstance(mean, int | float) for mean in means) and means[0] != means[1]


def _remove(raw: Keys, dotted: str) -> None:
    """Delete a key such as arms.B, whose parts may themselves hold full stops."""
    dotted = dotted.replace('"', "")
    if dotted in raw:
        del raw[dotted]
        return
    for key, inner in raw.items():
        if isinstance(inner, dict) and dotted.startswith(f"{key}."):
            return _remove(inner, dotted.removeprefix(f"{key}."))
    raise InputError(f'There is no "{dotted}" to remove. {suggestion(dotted, raw)}')
