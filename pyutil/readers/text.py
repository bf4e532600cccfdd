"""Turn a file's bytes into text."""

from pathlib import Path


def read_text(path: str | Path) -> str:
    """Return a file's text."""
    return Path(path).read_text(encoding="utf-8-sig")
