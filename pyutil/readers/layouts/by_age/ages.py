"""Read an age or an age band, as offices and papers write them."""

import math
import re
from collections.abc import Callable
from functools import lru_cache

from pyutil.readers.layouts.by_age.headings import folded

#: The first and last year of age. An open band has NaN for its last.
Span = tuple[float, float]

_UNIT = re.compile(
    r"\b(aged?|years?|yrs?|old|jahren?|jahr|ans?|jaar|ann[io]|anos?|ar|alter|de|von)\b"
    r"|(?<=\d)(\.0+\b|y\b)|^y_?(?=\d|[lg][te])|\(n ?=.*\)|[*†‡年歳岁세]|\.{2,}"
)
# A dash that a file's encoding could not hold comes back as a question mark.
_TO = r"(?:[-\u2010-\u2014\u2212?\ufffd~]|tot?|a|bis)"
_OR_MORE = (
    r"(?:[-+~]|plus|以上|이상|(?:and|or|&|und|oder|et|ou|of|en|[eoy])"
    r"(?:over|older|above|more|mehr|alter|plus|ouder|piu|oltre|mas|mais)?)"
)
#: Nobody is this old, so a band that ends here is open.
_NO_END = 130
_FORMS: dict[str, Callable[..., Span]] = {
    r"(\d{1,3})": lambda age: (age, age),
    r"(?:at)?birth|infants?|moinsd'un(?:an\d)?|underone": lambda: (0, 0),
    rf"(\d{{1,3}}){_TO}(\d{{1,3}})": lambda first, last: (first, last),
    rf"(\d{{1,3}})(?:{_TO}<|bisunter|toless(?:than)?|tounder)(\d{{1,3}})": lambda a, b: (a, b - 1),
    rf"(\d{{1,3}}){_OR_MORE}": lambda age: (age, math.nan),
    r"(?:>=|≥|ge)(\d{1,3})": lambda age: (age, math.nan),
    r"(?:>|over)(\d{1,3})": lambda age: (age + 1, math.nan),
    r"(?:<|lt|under|lessthan|unter|moinsd?'?|menos)(\d{1,3})": lambda age: (0, age - 1),
    r"(?:<=|≤)(\d{1,3})": lambda age: (0, age),
}
#: As R's cut() and pandas write a band.
_INTERVAL = re.compile(r"([\[(])(\d{1,3})[,;](\d{1,3}|inf)([\])])")
_BANDS_LIKE_DATES = ((1, 4), (5, 9), (10, 14))
_MONTHS = {"Jan": 1, "Apr": 4, "May": 5, "Sep": 9, "Oct": 10}


@lru_cache(maxsize=4096)
def age_span(text: str, *, any_words: bool = False) -> Span | None:
    """Return the years that a label covers, or None. `any_words` passes over unknown words."""
    bare = "".join(_UNIT.sub("", folded(text)).split())
    span = _interval(bare) or _known(bare)
    if span is None and any_words:
        span = _known(re.sub(r"[^\W\d]+\.?", "", re.sub(r"(?<=\d)[^\W\d]+(?=\d)", "-", bare)))
    return span if span is None or not span[1] >= _NO_END else (span[0], math.nan)


def band_from_date(text: str) -> Span | None:
    """Undo Excel's turning 1-4, 5-9 and 10-14 into dates such as "01-Apr" and "2014-10-01"."""
    if dated := re.fullmatch(r"\d\d(\d\d)-(\d\d)-(\d\d)", text):
        year, month, day = map(int, dated.groups())
        ends = {month, year if (year, month) == (14, 10) else day}
    elif re.fullmatch(r"\d\d?-[A-Z][a-z]{2}|[A-Z][a-z]{2}-\d\d", text):
        ends = {int(part) if part.isdecimal() else _MONTHS.get(part, 0) for part in text.split("-")}
    else:
        return None
    return next((band for band in _BANDS_LIKE_DATES if ends == set(band)), None)


def _known(bare: str) -> Span | None:
    for form, ends in _FORMS.items():
        if found := re.fullmatch(form, bare):
            return ends(*map(int, found.groups()))
    return None


def _interval(bare: str) -> Span | None:
    found = _INTERVAL.fullmatch(bare)
    if not found:
        return None
    opening, first, last, closing = found.groups()
    return int(first) + (opening == "("), float(last) - (closing == ")")
