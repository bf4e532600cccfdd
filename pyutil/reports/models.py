"""Save a model as JSON. `pyutil.readers.models` defines the format."""

import json
from pathlib import Path

from pyutil.errors import InputError
from pyutil.readers.models import FORMAT, VERSION, checksum
from pyutil.regression import AldvmmModel, TwoPartModel
from pyutil.reports.files import staged_file

__all__ = ["save_model"]


def save_model(model: TwoPartModel | AldvmmModel, path: str | Path) -> None:
    """Save a model as JSON, which `load_model` opens with identical predictions and draws.

    The file holds formulas, factor levels, knots, coefficients and counts. It holds no rows of
    the data, and no identifiers unless the formula makes one a factor.

    Parameters
    ----------
    model
        A two-part model or an ALDVMM.
    path
        The file to write.
    """
    if not isinstance(model, TwoPartModel | AldvmmModel):
        raise InputError(
            f"Only a two-part model or an ALDVMM can be saved, not a {type(model).__name__}."
        )
    document = {
        "format": FORMAT,
        "version": VERSION,
        "kind": "two-part" if isinstance(model, TwoPartModel) else "aldvmm",
        "labels": list(model.coefficients.index),
        **model.to_dict(),
        # A list, since a program that passes the file on may reorder an object's keys.
        "coefficients": model.coefficients.tolist(),
        "sources": [source.name for source in model.sources],
    }
    document["checksum"] = checksum(json.dumps(document))
    with staged_file(path) as scratch:
        text = json.dumps(document, indent=1, allow_nan=False)
        scratch.write_text(text + "\n", encoding="utf-8", newline="\n")
