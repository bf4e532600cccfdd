"""Put the Markdown and the Python words of a docstring into Rd."""

import re
from collections.abc import Container

from pyutil.bridge.messages import CODE, PROSE, Rules, translated

_IN_PROSE = {
    **CODE,
    **PROSE,
    r"\bsame index\b": "same row names",
    r"\bits index\b": "its row names",
    r"\b([Aa])n array with\b": r"\1 matrix with",
}
_IN_CODE = {
    **CODE,
    r"\)\.(?=\w)": ")$",
    r"^\{(\d+: .+)\}$": lambda found: "c({})".format(re.sub(r"(\d+):", r'"\1" =', found[1])),
    r"^to_frame\b": "as.data.frame",
}


def escape(text: str) -> str:
    """Protect the characters that mean something in Rd."""
    return re.sub(r"[\\%{}]", r"\\\g<0>", text)


def in_r(text: str) -> str:
    """Replace Python's words with R's in some Markdown."""
    pieces = text.split("`")
    pieces[::2] = [_translated(prose, _IN_PROSE) for prose in pieces[::2]]
    pieces[1::2] = [_translated(code, _IN_CODE) for code in pieces[1::2]]
    return "`".join(pieces)


def markup(text: str, topics: Container[str] = ()) -> str:
    """Convert Markdown to Rd, linking the names in `topics`."""
    pieces = escape(in_r(text)).split("`")
    pieces[1::2] = [_code(code, topics) for code in pieces[1::2]]
    return re.sub(r"\*\*(.+?)\*\*", r"\\strong{\1}", "".join(pieces))


def _code(code: str, topics: Container[str]) -> str:
    return rf"\code{{\link{{{code}}}}}" if code in topics else rf"\code{{{code}}}"


def _translated(text: str, rules: Rules) -> str:
    # A docstring's lines may break at any space.
    return translated(text, {key.replace(" ", r"\s"): new for key, new in rules.items()})
