"""Read the level of an EQ-5D answer that is given in English words."""

import re

# "No", "not" and "unable" need what follows them, or "not known" would be full health.
_NONE = r"none$|no (problem|pain)|not (anxious|worried)"
_WORST = r"extreme|unable($| to (walk|wash|do|perform))"
_WORDS = {
    "3L": (_NONE, r"some\b|moderate", f"confined|{_WORST}"),
    "5L": (_NONE, "slight", "moderate", "severe", _WORST),
    "Y-3L": (_NONE, r"some\b|a bit", r"a lot|very\b"),
}


def level_in(text: str, version: str) -> int | None:
    """Return the level that an answer's words name in this version, if they name just one."""
    words = enumerate(_WORDS[version], start=1)
    levels = [level for level, word in words if re.search(rf"\b(?:{word})", text.casefold())]
    return levels[0] if len(levels) == 1 else None
