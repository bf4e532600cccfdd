"""Publish what the example appraisal writes, and picture its report.

`python site/build.py --picture` remakes report.png, which is committed for the README's sake.
"""

import io
import shutil
import tempfile
import warnings
from pathlib import Path

import pyutil

ROOT = Path(__file__).resolve().parents[2]
FOLDER = "example"
FILES = ["report.html", "report.docx", "workbook.xlsx"]
#: The picture shows the report's opening beside its first figures, each in this many pixels.
_PAGE = {"width": 760, "height": 996}
_GAP = 16


def write(folder: Path) -> None:
    """Put the example's report, Word file and workbook in a folder, with the tutorials' files."""
    folder.mkdir(exist_ok=True)
    # Whoever installs from a git URL has no copy of data/.
    shutil.make_archive(str(folder / "data"), "zip", root_dir=ROOT, base_dir="data")
    with tempfile.TemporaryDirectory() as scratch, warnings.catch_warnings():
        # The report states each warning.
        warnings.simplefilter("ignore", pyutil.PyutilWarning)
        pyutil.run_appraisal(pyutil.init_appraisal(scratch), out=Path(scratch, "results"))
        for name in FILES:
            shutil.copy(Path(scratch, "results", name), folder)


def photograph(path: Path) -> None:
    """Save two screens of the example's report side by side, as Chromium shows them."""
    from PIL import Image
    from playwright.sync_api import sync_playwright

    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as driver:
        write(Path(scratch))
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport=_PAGE)
        page.goto(Path(scratch, "report.html").as_uri())
        screens = [page.screenshot()]
        page.locator("figure", has_text="shortfall").first.evaluate("it => it.scrollIntoView()")
        page.evaluate(f"scrollBy(0, -{_GAP})")
        screens.append(page.screenshot())
    size = (2 * _PAGE["width"] + 3 * _GAP, _PAGE["height"] + 2 * _GAP)
    picture = Image.new("RGB", size, "#d5dbe1")
    for place, screen in enumerate(screens):
        picture.paste(
            Image.open(io.BytesIO(screen)), (_GAP + place * (_PAGE["width"] + _GAP), _GAP)
        )
    picture.quantize(256, Image.Quantize.MAXCOVERAGE).save(path, optimize=True)
