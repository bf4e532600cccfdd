"""How cells look."""

from typing import NamedTuple

from pyutil.reports.workbook.xlsx.markup import MAIN, counted, tag

#: The numbers below this one belong to Excel's own number formats.
_FIRST_FORMAT = 164
_BUILT_IN_FORMATS = {"General": 0, "0": 1}


class Style(NamedTuple):
    """How a cell looks. Colours are in hexadecimal."""

    number_format: str = "General"
    bold: bool = False
    italic: bool = False
    size: int = 11
    colour: str = "000000"
    fill: str = ""
    align: str = "general"
    indent: int = 0
    wrap: bool = False
    #: Whether it stands above a rule.
    header: bool = False


def style_sheet(styles: list[Style]) -> str:
    """Return the part of the file that lists the styles."""
    own = dict.fromkeys(x.number_format for x in styles if x.number_format not in _BUILT_IN_FORMATS)
    formats = {code: number for number, code in enumerate(own, start=_FIRST_FORMAT)}
    fonts = list(dict.fromkeys(map(_font, styles)))
    # Excel takes the first two fills to be these, whatever the file says.
    reserved = [tag("fill", tag("patternFill", patternType=x)) for x in ("none", "gray125")]
    fills = [*reserved, *dict.fromkeys(_fill(style) for style in styles if style.fill)]
    rule = tag("bottom", tag("color", auto=1), style="thin")
    borders = (tag("border", f"<left/><right/><top/>{x}<diagonal/>") for x in ("<bottom/>", rule))
    looks = (
        tag(
            "xf",
            tag("alignment", horizontal=x.align, indent=x.indent, wrapText=int(x.wrap)),
            numFmtId=(_BUILT_IN_FORMATS | formats)[x.number_format],
            fontId=fonts.index(_font(x)),
            fillId=fills.index(_fill(x)) if x.fill else 0,
            borderId=int(x.header),
            xfId=0,
            **{f"apply{y}": 1 for y in ("NumberFormat", "Font", "Fill", "Border", "Alignment")},
        )
        for x in styles
    )
    return tag(
        "styleSheet",
        counted("numFmts", *(tag("numFmt", numFmtId=formats[x], formatCode=x) for x in formats)),
        counted("fonts", *fonts),
        counted("fills", *fills),
        counted("borders", *borders),
        counted("cellStyleXfs", tag("xf", numFmtId=0, fontId=0, fillId=0, borderId=0)),
        counted("cellXfs", *looks),
        counted("cellStyles", tag("cellStyle", name="Normal", xfId=0, builtinId=0)),
        xmlns=MAIN,
    )


def _font(style: Style) -> str:
    return tag(
        "font",
        "<b/>" * style.bold + "<i/>" * style.italic,
        tag("sz", val=style.size),
        tag("color", rgb=f"FF{style.colour}"),
        tag("name", val="Calibri"),
        tag("family", val=2),
    )


def _fill(style: Style) -> str:
    colours = tag("fgColor", rgb=f"FF{style.fill}"), tag("bgColor", indexed=64)
    return tag("fill", tag("patternFill", *colours, patternType="solid"))
