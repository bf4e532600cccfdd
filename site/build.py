"""Write what Quarto needs before it renders: `python site/build.py && quarto render site`."""

from pathlib import Path

from _generators import api, docstrings, fragments, kernel

SITE = Path(__file__).resolve().parent


def main() -> None:
    """Write the generated files, all of which git ignores."""
    fragments.write(SITE)
    api.write(SITE / api.FOLDER, docstrings.document)
    variables = kernel.environment(SITE / "_generated" / "ipython")
    lines = [f"{name}='{value}'\n" for name, value in variables.items()]
    (SITE / "_environment").write_text("".join(lines), encoding="utf-8")


if __name__ == "__main__":
    main()
