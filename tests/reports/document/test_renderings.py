import re
import subprocess

import docx
import pytest

from pyutil.reports.charts import chart, line
from pyutil.reports.document import (
    Bullets,
    Document,
    Figure,
    Paragraph,
    Section,
)
from pyutil.reports.document.html import write_html
from pyutil.reports.document.tables import number, table, text
from pyutil.reports.document.word import write_word
from pyutil.tables import Source
from tests.support import converted, program

NAME = '<w:b/> & "{{ 7 * 7 }}" \x07\x00 肝'
SHOWN = r'<w:b/> & "{{ 7 * 7 }}" \x07\x00 肝'
FIRST, SECOND = (Source(name, "method", "", f"{name} 2020.") for name in "AB")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    rows = [{"arm": NAME, "gain": -0.00001}, *({"arm": f"arm {i}", "gain": -i} for i in range(99))]
    columns = text("Arm", "arm"), number("Gain", "gain"), number("Absent", "absent")
    [short], [long] = table("Short", rows[:1], *columns), table("Long", rows, *columns)
    figure = Figure(
        "line", NAME, chart(line([0, 1], [0, 1], series=NAME)), NAME, note=["From", FIRST]
    )
    sections = [
        Section("Empty", [Section("Also empty", [])]),
        Section("Results", [short, Section(NAME, [long, figure, Bullets([NAME])])]),
    ]
    summary = [Paragraph("See ", long, " and ", figure, SECOND, FIRST, SECOND, ".")]
    document = Document(NAME, summary, sections)
    folder = tmp_path_factory.mktemp("document")
    write_html(document, folder / "report.html")
    write_word(document, folder / "report.docx")
    return folder


def test_word_has_real_headings_and_tables(folder):
    file = docx.Document(folder / "report.docx")
    headings = [(p.style.name, p.text) for p in file.paragraphs if p.style.name.startswith("Head")]
    assert headings == [
        ("Heading 1", "Summary"),
        ("Heading 1", "Results"),
        ("Heading 2", SHOWN),
        ("Heading 1", "References"),
    ]
    cells = [[cell.text for cell in row.cells] for row in file.tables[0].rows]
    assert cells == [["Arm", "Gain"], [SHOWN, "0.000"]]
    assert file.element.xpath("//wp:docPr/@descr") == [SHOWN]


def test_words_numbers_are_fields_and_every_link_has_its_bookmark(folder):
    body = docx.Document(folder / "report.docx").element
    fields = [code.split()[:2] for code in body.xpath("//w:instrText/text()")]
    assert [name for kind, name in fields if kind == "SEQ"] == ["Table", "Table", "Figure"]
    assert [name for kind, name in fields if kind == "REF"] == ["_table_2", "_figure_1"]
    links = {"_table_2", "_figure_1", *body.xpath("//w:hyperlink/@w:anchor")}
    assert links <= set(body.xpath("//w:bookmarkStart/@w:name"))
    ids = body.xpath("//w:bookmarkStart/@w:id")
    assert len(ids) == len(set(ids))


def test_libreoffice_numbers_it_alike_and_repeats_a_tables_header(folder):
    command = [program("pdftotext"), "-layout", converted(folder / "report.docx", "pdf"), "-"]
    pages = [" ".join(p.split()) for p in subprocess.check_output(command, text=True).split("\f")]
    assert "See Table 2 and Figure 1 [1, 2]." in pages[0]
    assert "Table 2. Long" in " ".join(pages)
    assert "1. B 2020. 2. A 2020." in " ".join(pages)
    with_rows = [page for page in pages if re.search(r"arm \d", page)]
    assert len(with_rows) > 1
    assert all("Arm Gain" in page for page in with_rows)


def test_the_page_says_the_same(folder, browser):
    page = browser.new_page()
    page.goto((folder / "report.html").as_uri())
    assert page.locator("#answer p").inner_text() == "See Table 2 and Figure 1\xa0[1, 2]."
    assert page.locator("nav a").all_inner_texts() == ["1 Results", f"1.1 {SHOWN}", "References"]
    assert page.locator("#table_1 td").all_inner_texts() == [SHOWN, "0.000"]
    assert page.locator("#references li").all_inner_texts() == ["B 2020.", "A 2020."]
    assert page.evaluate("[...document.links].every(each => document.querySelector(each.hash))")
    assert page.evaluate("document.images[0].naturalWidth") > 0
