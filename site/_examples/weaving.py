"""Put what each example showed beneath it, in the Markdown that Quarto gives to a cell."""

import re
from collections.abc import Mapping
from pathlib import Path
from textwrap import fill

from _examples.blocks import Block, blocks
from _examples.sessions import Output, picture_bytes

_STREAMS = {"text": "stdout", "warning": "stderr", "refusal": "error"}
#: The options that can hide each kind of output.
_SWITCHES = {"code": ["echo"], "warning": ["output", "warning"]}


def weave(page: Path, shown: Mapping[int, list[Output]]) -> None:
    """Rewrite a page so that nothing is left to run, and write its pictures beside it."""
    text = page.read_text(encoding="utf-8")
    lines = text.splitlines()
    for block in reversed(blocks(text)):
        if block.language:
            lines[block.line - 1 : block.last_line] = [
                "",
                _cell(page, block, shown[block.line]),
                "",
            ]
    page.write_text("\n".join(lines) + "\n", encoding="utf-8")


def _cell(page: Path, block: Block, outputs: list[Output]) -> str:
    options = block.options
    if not options.get("include", True):
        return ""
    if not any(output.kind == "code" for output in outputs):
        outputs = [Output("code", block.source), *outputs]
    parts = [
        _shown(output, block, page.with_name(f"{page.stem}-{block.line}-{number}.{output.kind}"))
        for number, output in enumerate(outputs)
        if all(options.get(switch, True) for switch in _SWITCHES.get(output.kind, ["output"]))
    ]
    return _division(".cell", *parts)


def _shown(output: Output, block: Block, picture: Path) -> str:
    options = block.options
    if output.kind == "code":
        return _fenced(f"{{.{block.language} .cell-code}}", output.content)
    if output.kind == "markdown" or (output.kind, options.get("output")) == ("text", "asis"):
        return output.content
    if stream := _STREAMS.get(output.kind):
        return _division(f".cell-output .cell-output-{stream}", _fenced("", _wrapped(output)))
    if output.kind == "html":
        kind, content = "tbl", _fenced("{=html}", output.content)
    else:
        picture.write_bytes(picture_bytes(output))
        words = " ".join(options["fig-alt"].split()).replace('"', r"\"")
        kind, content = "fig", f'![]({picture.name}){{fig-alt="{words}"}}'
    caption = options.get(f"{kind}-cap", "")
    if options.get("label", "").startswith(f"{kind}-"):
        content = _division(f"#{options['label']}", content, caption)
    elif caption:
        parts = [content, _division(".quarto-float-caption", caption)]
        content = "\n\n".join(parts[::-1] if kind == "tbl" else parts)
    return _division(".cell-output .cell-output-display", content)


def _wrapped(output: Output) -> str:
    """Break the long sentences beneath a printed table, as a console does, but not the table."""
    if output.kind != "text":
        return output.content
    return re.sub(
        r"^\S.{99,}\.$", lambda line: fill(line[0], 92), output.content, flags=re.MULTILINE
    )


def _fenced(attributes: str, text: str) -> str:
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return f"{fence}{attributes}\n{text}\n{fence}"


def _division(attributes: str, *parts: str) -> str:
    return "\n\n".join([f"::: {{{attributes}}}", *parts, ":::"])
