"""Make users' text safe to show, and fit it to a width."""

import re
import textwrap
from collections.abc import Iterable

# Control characters, and the code points that XML cannot hold or that reverse a line's direction.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: object) -> str:
    """Write a tab or a line break as a space, and any other control character as its escape."""
    if str(text).isprintable():
        return str(text)
    spaced = re.sub(r"[\t\n\r]+", " ", str(text))
    return _UNPRINTABLE.sub(lambda found: found[0].encode("unicode_escape").decode(), spaced)


def wrapped(text: object, width: int, most_lines: int = 3) -> str:
    """Break a name into lines. If too long it loses its middle, since names differ at the end."""
    lines = textwrap.wrap(printable(text), width)
    if len(lines) > most_lines:
        ending = " ".join(lines[most_lines - 1 :])[1 - width :]
        lines = [*lines[: most_lines - 1], f"…{ending.partition(' ')[2] or ending}"]
    return "\n".join(lines)


def joined(names: Iterable[str]) -> str:
    """Write "a, b and c", naming each once."""
    distinct = list(dict.fromkeys(names))
    return " and ".join(filter(None, [", ".join(distinct[:-1]), *distinct[-1:]]))


def named(names: Iterable[str]) -> str:
    """Join users' names, in quotation marks if the list could otherwise be misread."""
    names = list(dict.fromkeys(names))
    unclear = len(names) > 1 and any(", " in name or " and " in name for name in names)
    return joined(f'"{name}"' if unclear else name for name in names)


def sentence_case(text: str) -> str:
    """Begin with a capital, and leave the rest as it is."""
    return text[:1].upper() + text[1:]
