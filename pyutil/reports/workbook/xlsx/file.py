"""A workbook's sheets and cells, and the file that holds them."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import starmap
from pathlib import Path
from string import ascii_uppercase
from zipfile import ZIP_DEFLATED, ZipFile

from pyutil.errors import InputError
from pyutil.reports.workbook.xlsx.markup import MAIN, SCHEMAS, escaped, tag, unless_empty
from pyutil.reports.workbook.xlsx.styles import Style, style_sheet

_MOST_ROWS, _MOST_COLUMNS, _LONGEST_TEXT = 1_048_576, 16_384, 32_767
#: What Excel adds to a column's width in characters, for its margins.
_PADDING = 0.7109375
_RELATIONS = f"{SCHEMAS}/officeDocument/2006/relationships"
# Excel reads _x000D_ as a carriage return, so text that looks like such a code is itself coded.
_CODED = re.compile(r"\r|_(?=x[0-9A-Fa-f]{4}_)")


def column_letters(col: int) -> str:
    """Name a column: A for 0, and AA for 26."""
    before, last = divmod(col, 26)
    return (column_letters(before - 1) if before else "") + ascii_uppercase[last]


class Workbook:
    """Sheets, and the styles, texts and names that they share."""

    def __init__(self) -> None:
        self.sheets: list[Worksheet] = []
        #: The cells that each name stands for.
        self.names: dict[str, str] = {}
        self.styles = {Style(): 0}
        self.texts: dict[str, int] = {}

    def save(self, path: Path) -> None:
        """Write the file."""
        with ZipFile(path, "w", ZIP_DEFLATED, compresslevel=2) as file:
            for name, xml in self._parts():
                file.writestr(
                    name, f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n{xml}'
                )

    def _parts(self) -> Iterator[tuple[str, str]]:
        sheets = {f"worksheets/sheet{n}.xml": each for n, each in enumerate(self.sheets, start=1)}
        kinds = dict.fromkeys(sheets, "worksheet")
        kinds |= {"styles.xml": "styles", "sharedStrings.xml": "sharedStrings"}
        yield "[Content_Types].xml", _content_types({"workbook.xml": "sheet.main"} | kinds)
        yield "_rels/.rels", _relations({"xl/workbook.xml": "officeDocument"})
        yield "xl/_rels/workbook.xml.rels", _relations(kinds)
        yield "xl/workbook.xml", self._contents()
        yield "xl/styles.xml", style_sheet(list(self.styles))
        yield "xl/sharedStrings.xml", tag("sst", *map(_shared_text, self.texts), xmlns=MAIN)
        for name, sheet in sheets.items():
            yield f"xl/{name}", sheet.xml()

    def _contents(self) -> str:
        sheets = (
            tag("sheet", name=sheet.name, sheetId=number, **{"r:id": f"rId{number}"})
            for number, sheet in enumerate(self.sheets, start=1)
        )
        names = (
            tag("definedName", escaped(self.names[name]), name=name)
            for name in sorted(self.names, key=str.casefold)
        )
        return tag(
            "workbook",
            tag("bookViews", tag("workbookView")),
            tag("sheets", *sheets),
            unless_empty("definedNames", *names),
            tag("calcPr", calcId=124519, fullCalcOnLoad=1),
            **{"xmlns": MAIN, "xmlns:r": _RELATIONS},
        )


class Worksheet:
    """A sheet that prints one page wide. Its rows and columns count from 0."""

    def __init__(self, workbook: Workbook, name: str) -> None:
        self.workbook, self.name = workbook, name
        workbook.sheets.append(self)
        #: In characters, and in points.
        self.widths: dict[int, int] = {}
        self.heights: dict[int, int] = {}
        #: How many rows and columns stay in view.
        self.frozen: tuple[int, int] | None = None
        self._rows: defaultdict[int, dict[int, str]] = defaultdict(dict)
        self._rules: list[str] = []

    def put_texts(self, row: int, col: int, texts: Iterable[str], style: Style) -> None:
        """Write texts down a column."""
        shared = self.workbook.texts
        cells = (f' t="s"><v>{shared.setdefault(text, len(shared))}</v>' for text in texts)
        self._put(row, col, cells, style)

    def put_numbers(self, row: int, col: int, numbers: Iterable[float], style: Style) -> None:
        """Write numbers down a column, with a gap for any that is not finite."""
        cells = (f"><v>{x:.16G}</v>" if math.isfinite(x) else "" for x in numbers)
        self._put(row, col, cells, style)

    def put_formulas(
        self, row: int, col: int, texts: Iterable[str], values: Iterable[float | str], style: Style
    ) -> None:
        """Write formulas down a column, each with the value to show until it is calculated."""
        self._put(row, col, starmap(_formula, zip(texts, values, strict=True)), style)

    def allow_between(self, row: int, col: int, low: float, high: float) -> None:
        """Refuse any entry in a cell but a number in a range."""
        self._allow(row, col, "decimal", tag("formula1", f"{low}"), tag("formula2", f"{high}"))

    def allow_one_of(self, row: int, col: int, choices: Iterable[object]) -> None:
        """Give a cell a list to choose from."""
        listed = ",".join(map(str, choices))
        self._allow(row, col, "list", tag("formula1", escaped(f'"{listed}"')))

    def xml(self) -> str:
        """Return the sheet's part of the file."""
        last_row = max(self._rows, default=0)
        last_col = max((max(cells) for cells in self._rows.values()), default=0)
        if last_row >= _MOST_ROWS or last_col >= _MOST_COLUMNS:
            raise InputError(f"The workbook's sheet {self.name} is larger than Excel allows.")
        columns = (
            tag("col", min=col + 1, max=col + 1, width=width + _PADDING, customWidth=1)
            for col, width in sorted(self.widths.items())
        )
        is_first = int(self is self.workbook.sheets[0])
        view = tag("sheetView", self._panes(), tabSelected=is_first, workbookViewId=0)
        return tag(
            "worksheet",
            tag("sheetPr", tag("pageSetUpPr", fitToPage=1)),
            tag("dimension", ref=f"A1:{_address(last_row, last_col)}"),
            tag("sheetViews", view),
            tag("sheetFormatPr", defaultRowHeight=15),
            unless_empty("cols", *columns),
            tag("sheetData", *map(self._row, sorted(self._rows))),
            unless_empty("dataValidations", *self._rules),
            tag("pageMargins", left=0.7, right=0.7, top=0.75, bottom=0.75, header=0.3, footer=0.3),
            tag("pageSetup", fitToHeight=0, orientation="landscape"),
            xmlns=MAIN,
        )

    def _put(self, top: int, col: int, cells: Iterable[str], style: Style) -> None:
        styles, letters = self.workbook.styles, column_letters(col)
        look = styles.setdefault(style, len(styles))
        for row, cell in enumerate(cells, start=top):
            if cell:
                self._rows[row][col] = f'<c r="{letters}{row + 1}" s="{look}"{cell}</c>'

    def _allow(self, row: int, col: int, kind: str, *limits: str) -> None:
        where = _address(row, col)
        self._rules.append(
            tag("dataValidation", *limits, type=kind, allowBlank=1, showErrorMessage=1, sqref=where)
        )

    def _row(self, row: int) -> str:
        height = f' ht="{self.heights[row]}" customHeight="1"' if row in self.heights else ""
        cells = self._rows[row]
        return f'<row r="{row + 1}"{height}>{"".join(map(cells.__getitem__, sorted(cells)))}</row>'

    def _panes(self) -> str:
        if self.frozen is None:
            return ""
        (rows, cols), corner, active = self.frozen, _address(*self.frozen), "bottomRight"
        return tag(
            "pane", xSplit=cols, ySplit=rows, topLeftCell=corner, activePane=active, state="frozen"
        ) + tag("selection", pane=active)


def _address(row: int, col: int) -> str:
    return f"{column_letters(col)}{row + 1}"


def _formula(text: str, value: float | str) -> str:
    kind = ""
    if isinstance(value, str):
        kind, value = ' t="str"', escaped(value)
    elif isinstance(value, bool):
        kind, value = ' t="b"', int(value)
    elif not math.isfinite(value):
        kind, value = ' t="e"', "#N/A"
    return f"{kind}><f>{escaped(text)}</f><v>{value}</v>"


def _shared_text(text: str) -> str:
    # Excel counts a text's length in units of two bytes.
    text = text.encode("utf-16-le", "replace")[: 2 * _LONGEST_TEXT].decode("utf-16-le", "ignore")
    coded = _CODED.sub(lambda found: f"_x{ord(found[0]):04X}_", text)
    return f'<si><t xml:space="preserve">{escaped(coded)}</t></si>'


def _content_types(kinds: dict[str, str]) -> str:
    family = "application/vnd.openxmlformats"
    overrides = (
        tag(
            "Override",
            PartName=f"/xl/{name}",
            ContentType=f"{family}-officedocument.spreadsheetml.{kind}+xml",
        )
        for name, kind in kinds.items()
    )
    return tag(
        "Types",
        tag("Default", Extension="rels", ContentType=f"{family}-package.relationships+xml"),
        tag("Default", Extension="xml", ContentType="application/xml"),
        *overrides,
        xmlns=f"{SCHEMAS}/package/2006/content-types",
    )


def _relations(kinds: dict[str, str]) -> str:
    links = (
        tag("Relationship", Id=f"rId{number}", Type=f"{_RELATIONS}/{kind}", Target=name)
        for number, (name, kind) in enumerate(kinds.items(), start=1)
    )
    return tag("Relationships", *links, xmlns=f"{SCHEMAS}/package/2006/relationships")
