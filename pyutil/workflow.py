"""Start an appraisal, and run one."""

import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from pyutil.common.paths import expanded
from pyutil.errors import InputError, choose_name, collected_warnings, listed, warn
from pyutil.storage.files import refuse_overwrite, staged
from pyutil.storage.tables import write_csv

if TYPE_CHECKING:
    from pyutil.appraisal import Appraisal

__all__ = ["init_appraisal", "run_appraisal"]

OUTPUTS = ("report.html", "report.docx", "workbook.xlsx", "results.json", "draws.csv")


def init_appraisal(folder: str | Path) -> Path:
    """Write a commented example of an appraisal file, with its simulated data.

    Parameters
    ----------
    folder
        Where to write it. No file that is already there is replaced.

    Returns
    -------
    Path
        The appraisal file.
    """
    from pyutil.appraisal.example import example_tables, example_text
    from pyutil.appraisal.specification.file import USUAL_NAME

    folder, tables = expanded(folder), example_tables()
    if present := [name for name in (USUAL_NAME, *tables) if Path(folder, name).exists()]:
        raise InputError(f"{folder} already holds {listed(present)}. Choose another folder.")
    with staged(folder) as scratch:
        (scratch / USUAL_NAME).write_text(example_text(), encoding="utf-8")
        for name, table in tables.items():
            write_csv(table, scratch / name)
    return Path(folder, USUAL_NAME)


def run_appraisal(
    path: str | Path | Mapping[str, Any],
    *,
    out: str | Path | None = None,
    export: str | Sequence[str] = (),
    progress: Callable[[int, int], object] | None = None,
) -> "Appraisal":
    """Evaluate an appraisal and, if asked, write its report, workbook, results and draws.

    Parameters
    ----------
    path
        The appraisal file, or a folder with an appraisal.toml. `init_appraisal` writes an example.
        Or a mapping with the file's keys, in which a data frame, a matrix or a fitted model may
        stand wherever a file could.
    out
        The folder for report.html, report.docx, workbook.xlsx, results.json and draws.csv. They
        replace earlier ones only once all are written.
    export
        Tools to write the draws for as well: "hesim", "heemod", "dampack" or "bcea".
    progress
        Called as `progress(done, total)`.

    Returns
    -------
    Appraisal
    """
    from pyutil.appraisal.analyses.evaluation import evaluate
    from pyutil.appraisal.evidence.gathering import gather
    from pyutil.appraisal.specification.parsing import specify
    from pyutil.reports.exports import EXPORTS

    wanted = [export] if isinstance(export, str) else export
    tools = [choose_name("export", name, EXPORTS) for name in wanted]
    if tools and out is None:
        raise InputError("An export is a file, so give out (--out in the shell) as well.")
    report = progress or (lambda *_: None)
    # Evaluating is the first half of the work if there are files to write, and else all of it.
    share = 100 if out is None else 50
    with collected_warnings() as warnings:
        evidence = gather(specify(path))
    appraisal = evaluate(evidence, warnings, lambda done, total: report(share * done // total, 100))
    for message in appraisal.warnings:
        warn(message)
    if out is not None:
        inputs = list(evidence.inputs.used.values())
        _write(
            appraisal, expanded(out), tools, inputs, lambda done: report(50 + int(50 * done), 100)
        )
    return appraisal


def _write(
    appraisal: "Appraisal",
    out: Path,
    tools: list[str],
    inputs: list[Path],
    progress: Callable[[float], object],
) -> None:
    from pyutil.reports import exports
    from pyutil.reports.charts.drawing import as_png
    from pyutil.reports.document.html import write_html
    from pyutil.reports.document.outline import Outline
    from pyutil.reports.document.word import write_word
    from pyutil.reports.submission.contents import report
    from pyutil.reports.workbook import write_workbook

    tables = {
        name: blocks for tool in tools for name, blocks in exports.files(appraisal, tool).items()
    }
    document = report(appraisal)
    writers = {
        "report.html": partial(write_html, document),
        "workbook.xlsx": partial(write_workbook, appraisal),
        "results.json": partial(_write_json, appraisal),
        "draws.csv": partial(write_csv, appraisal.draws),
        **{name: partial(_write_blocks, blocks) for name, blocks in tables.items()},
    }
    for name in (*OUTPUTS, *tables):
        refuse_overwrite(out / name, inputs)
    # The evaluation has already raised every warning that writing would repeat.
    with staged(out) as scratch, collected_warnings(), ThreadPoolExecutor(2) as beside:
        # Pillow lets other threads run, so Word's pictures are drawn while the rest is written.
        pictures = {x: beside.submit(as_png, x.drawing) for x in Outline(document).figures}
        writers["report.docx"] = partial(write_word, document, png=lambda x: pictures[x].result())
        for done, (name, write) in enumerate(writers.items(), start=1):
            write(scratch / name)
            progress(done / len(writers))
    earlier = (file.name for tool in exports.EXPORTS for file in out.glob(f"{tool}*.csv"))
    if stale := sorted(set(earlier) - set(writers)):
        warn(
            f"{out} still holds {listed(stale)} from an earlier run, which may not match this one."
        )


def _write_json(appraisal: "Appraisal", path: Path) -> None:
    text = json.dumps(appraisal.to_dict(), indent=1, allow_nan=False)
    path.write_bytes(f"{text}\n".encode())


def _write_blocks(blocks: Iterable[pd.DataFrame], path: Path) -> None:
    for index, block in enumerate(blocks):
        if index == 0:
            write_csv(block, path)
        else:
            block.to_csv(path, mode="a", header=False, index=False, lineterminator="\n")
