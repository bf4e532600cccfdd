"""Tell apart the names that users give to states, arms and subgroups."""

import re

from pyutil.errors import name_key

#: Signs that are all the difference between two names. A hyphen inside a word is not one.
_SIGNS = {
    "<=|≤": "le",
    ">=|≥": "ge",
    "<": "lt",
    ">": "gt",
    r"\+": "plus",
    r"(?<=\w)[-\N{MINUS SIGN}](?!\w)": "minus",
}


def words(name: object) -> list[str]:
    """Split a name into words, with its signs spelt out: "HER2+" is not "HER2-"."""
    text = str(name)
    for sign, word in _SIGNS.items():
        text = re.sub(sign, f" {word} ", text)
    return re.findall(r"[^\W_]+", text)


def label_key(name: object) -> str:
    """Reduce a name so that it compares equal in any letter case and spacing."""
    return name_key("".join(words(name)))
