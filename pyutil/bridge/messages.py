"""Put a message that was written for Python into R's words. The help pages use this too."""

import re
from collections.abc import Callable, Mapping

Rules = Mapping[str, str | Callable[[re.Match[str]], str]]

#: What R calls each type that its own values arrive as.
_TYPES = {
    "bool": "a logical value",
    "Categorical": "a factor",
    "DataFrame": "a data frame",
    "dict": "a named list",
    "float": "a number",
    "float64": "a number",
    "int": "a number",
    "ndarray": "a vector or matrix",
    "NoneType": "NULL",
    "Series": "a named vector",
    "str": "text",
    "Timestamp": "a date",
    "tuple": "a list",
}
# Text in quotes is the user's own, so it is set aside and a numbered mark holds its place.
_QUOTED = r""""[^"\n]*"|(?<![\w)])'[^'\n]*'(?!\w)"""
_MARK = "\0(\\d+)\0"
_ITEM = r"(?:-?\d[\d.e+-]*|\0\d+\0|\.\.\.|NULL|TRUE|FALSE|NA)"


def _word(pattern: str) -> str:
    """Match a word that stands alone, and not as a part of a path."""
    return rf"(?<![\w/\\.])(?:{pattern})(?![\w/\\]|\.\w)"


def _named_list(found: re.Match[str]) -> str:
    return "list(" + re.sub(r"(\0\d+\0): ", r"\1 = ", found[1]) + ")"


#: In order: later rules see the work of earlier ones.
CODE: Rules = {
    _word("None(?! of)"): "NULL",
    _word("True"): "TRUE",
    _word("False"): "FALSE",
    _word("NaN|nan|NaT|<NA>"): "NA",
    _word("inf"): "Inf",
    r"\bnp\.\w+\(([^()]*)\)": r"\1",
    r"\b(?:pu|pyutil)\.(?=\w+\()": "",
    # Spaces around the sign mark a line of an appraisal file, which stays as it is.
    rf"(?<![\w\]])(?<! = )\[({_ITEM}(?:, {_ITEM})*)\]": r"c(\1)",
    r"(?<=\w=)\[\]": "character()",
    r"\{(\0\d+\0: [^{}]*)\}": _named_list,
    rf"(?<=\w=)\[((?:{_ITEM}, )+list\([^()]*\))\]": r"list(\1)",
    r"(?<![\w-])(?<!--missing )([A-Za-z_]\w*)=(?=[^\s=])": r"\1 = ",
    r"\b(\w+)\.to_frame\(\)": r"as.data.frame(\1)",
}
PROSE: Rules = {
    r"\bnot an? (" + "|".join(_TYPES) + r")\b": lambda found: f"not {_TYPES[found[1]]}",
    r"\bDataFrame\b": "data frame",
    r"\b([Aa]) (?:mapping|dict)(,| or) (?:a )?Series": r"\1 named list or vector",
    r"\b(or|be) a mapping\b(?! table)": r"\1 a named list",
    r"\ba (?:dict|dictionary)\b": "a named list",
    r"\bthe shape \((\d+), (\d+)\)": r"\1 rows and \2 columns",
    r"\bSeries\b": "named vector",
    r"\ba plain array\b": "an unnamed vector",
    r"\bplain arrays\b": "unnamed vectors",
}
_ELSEWHERE: Rules = {
    r" \((?:--|`pyutil )[^()]*\)": "",
    r"\b[A-Z]\w*(?:Error|Exception|Warning): |\[Errno \d+\] ": "",
}
#: The extra that brings each optional package.
_EXTRAS = {"pyreadstat": "stats", "pyarrow": "parquet", "rdata": "rdata", "'.[r]'": "r"}


def in_r(message: str) -> str:
    """Translate an error or a warning."""
    for package, extra in _EXTRAS.items():
        command = rf"""["`]?pip install {re.escape(package)}["`]?"""
        message = re.sub(command, f'install_pyutil(extras = "{extra}")', message)
    # A choice that is refused is put in quotes even if it was not text.
    message = re.sub(r'(Unknown [\w ]+ )"(None|True|False|nan|\[.*?\])"', r"\1\2", message)
    return translated(message, {**_ELSEWHERE, **PROSE, **CODE})


def translated(text: str, rules: Rules) -> str:
    """Apply rules to all but the quoted parts of a text."""
    quoted: list[str] = []

    def set_aside(found: re.Match[str]) -> str:
        quoted.append(found[0])
        return f"\0{len(quoted) - 1}\0"

    text = re.sub(_QUOTED, set_aside, text.replace("\0", ""))
    for pattern, replacement in rules.items():
        text = re.sub(pattern, replacement, text)
    return re.sub(_MARK, lambda found: quoted[int(found[1])], text)
