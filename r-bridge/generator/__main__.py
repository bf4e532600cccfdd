"""Write the R package's wrappers, NAMESPACE and help pages from the Python library.

Run `python r-bridge/generator`. With `--check`, it changes nothing and fails if they are stale.
"""

import sys
from pathlib import Path

import help_pages
import wrappers

PACKAGE = Path(__file__).resolve().parent.parent
NOTICE = "Generated from the Python library by `python r-bridge/generator`. Do not edit."


def wanted() -> dict[Path, str]:
    """Return the text of every generated file."""
    code = {f"R/api-{part}.R": text for part, text in wrappers.sources().items()}
    code["NAMESPACE"] = wrappers.namespace()
    files = {name: f"# {NOTICE}\n\n{text}" for name, text in code.items()}
    for name, text in help_pages.pages().items():
        files[f"man/{name}.Rd"] = f"% {NOTICE}\n{text}"
    return {PACKAGE / name: text for name, text in files.items()}


def present() -> dict[Path, str]:
    """Return the text of every file that was generated before."""
    paths = [*PACKAGE.glob("NAMESPACE"), *PACKAGE.glob("R/*.R"), *PACKAGE.glob("man/*.Rd")]
    texts = {path: path.read_text(encoding="utf-8") for path in paths}
    return {path: text for path, text in texts.items() if NOTICE in text}


def main() -> None:
    """Bring the files up to date, or say which are not."""
    new, old = wanted(), present()
    stale = sorted(path for path in new | old if new.get(path) != old.get(path))
    if stale and "--check" in sys.argv:
        names = ", ".join(path.name for path in stale)
        sys.exit(f"Out of date: {names}. Run `python r-bridge/generator`.")
    for path in stale:
        if path in new:
            path.write_text(new[path], encoding="utf-8", newline="\n")
        else:
            path.unlink()


main()
