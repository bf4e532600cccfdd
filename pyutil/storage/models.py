"""Save a model, and open one. A file may be a stranger's, so all is checked and none is run."""

import hashlib
import json
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from pyutil.draws import cholesky
from pyutil.errors import InputError, PyutilError, choose, listed, located, warn
from pyutil.formulas.design import Design, no_rows
from pyutil.regression.core.model import UtilityModel
from pyutil.regression.kinds import KINDS, kind_of
from pyutil.storage.files import staged_file
from pyutil.storage.model_fields import read_fields, written_fields

__all__ = ["load_model", "save_model"]

FORMAT, VERSION = "pyutil-model", 1
_LARGEST_FILE = 200_000_000
_MOST_CONSTANTS = 64
_EDITED = "The file was changed after it was saved, so this may not be the model that was fitted."


def save_model(model: UtilityModel, path: str | Path) -> None:
    """Save a model as JSON, which `load_model` opens with identical predictions and draws.

    The file holds formulas, factor levels, knots, coefficients and counts. It holds no rows of
    the data, and no identifiers unless the formula makes one a factor.

    Parameters
    ----------
    model
        Any fitted model.
    path
        The file to write.

    Notes
    -----
    Every later release will open `version` 1 of the file. Its `format` is "pyutil-model", and its
    `kind` is the name that `pyutil fit --type` takes. The `labels` name the `coefficients`, and
    the rows and columns of the `covariance`. The `estimation` counts the rows and clusters, and
    names the outcome, weight and cluster columns. The `checksum` is a digest of the rest.

    Each part of the model has an entry in `designs`, with its `formula`, the `levels` of its
    factors, its `aliased` terms, and the `constants` that its functions took from the data. Those
    are a spline's knots from one boundary to the other, the centre and scale of `scale`, the range
    that `cut` divides and, for `poly`, the centres and then the squared norms of its recurrence.

    The other keys are the fields of the model's class, except a mixed model's effects for each
    patient. Sources are given by name. A table has `index`, `columns` and `data` or, if it has a
    column for each coefficient, just its rows. What does not apply is null.
    """
    document = {"format": FORMAT, "version": VERSION, "kind": kind_of(model)} | written_fields(
        model
    )
    document["checksum"] = checksum(json.dumps(document))
    with staged_file(path) as scratch:
        text = json.dumps(document, indent=1, allow_nan=False)
        scratch.write_text(text + "\n", encoding="utf-8", newline="\n")


def load_model(path: str | Path) -> UtilityModel:
    """Open a model that `save_model` or `pyutil fit --save` wrote.

    Parameters
    ----------
    path
        The JSON file. Nothing in it is run as code.

    Returns
    -------
    model
        Of the kind that was saved, with the same predictions and draws. A file that has been
        edited since gives a warning, which the model keeps in its `notes`.
    """
    with located(path):
        text = _read(Path(path))
        document = _document(text)
        kind = choose("kind of model", document.pop("kind", None), KINDS)
        stated = document.pop("checksum", None)
        model = kind.model(**read_fields(kind.model, document))
        _check(model)
    if stated in (None, checksum(text)):
        return model
    warn(f"{path}: {_EDITED} To state a model's coefficients yourself, use two_part_model.")
    return replace(model, notes=(*model.notes, _EDITED))


def checksum(text: str) -> str:
    """Digest what a file says, whatever its layout, key order or way of writing a number."""
    document = json.loads(text, parse_int=_number, parse_float=_number)
    document.pop("checksum", None)
    return hashlib.sha256(json.dumps(document, sort_keys=True).encode()).hexdigest()


def _number(text: str) -> float:
    # Adding 0 clears a negative zero, which some programs do not write.
    return float(text) + 0.0


def _read(path: Path) -> str:
    try:
        with path.open(encoding="utf-8-sig", errors="replace") as file:
            text = file.read(_LARGEST_FILE + 1)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}.") from None
    if len(text) > _LARGEST_FILE:
        raise InputError(f"is over {_LARGEST_FILE // 10**6} MB, too large to be a saved model.")
    return text


def _document(text: str) -> dict[str, Any]:
    """Check that this is a saved model in a version that can be read, and give its contents."""
    try:
        document = json.loads(text)
    except (ValueError, RecursionError):
        document = None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError("this is not a model saved by save_model or pyutil fit --save.")
    if document.get("version") != VERSION:
        raise InputError(
            f"the model is in format version {document.get('version')}, but this pyutil reads "
            f"version {VERSION}. Upgrade pyutil."
        )
    return {key: value for key, value in document.items() if key not in ("format", "version")}


def _check(model: UtilityModel) -> None:
    """Make sure that the fields agree with each other, as those of a fitted model would."""
    for design in model.designs.values():
        _check_design(design)
    if model.covariance_type not in model.covariance_types:
        raise InputError(f"covariance_type must be {listed(model.covariance_types, 'or')}.")
    try:
        model._check()
        if not model.coefficients.index.equals(labels := model._labels()):
            raise InputError(
                f"the coefficients do not match the formulas, which need {listed(labels)}."
            )
        if model.covariance is not None:
            cholesky(model.covariance)
        with np.errstate(all="ignore"):
            repr(model)
    except PyutilError:
        raise
    except KeyError as error:
        raise InputError(f"the saved model is damaged: it lacks {error}.") from None
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError) as error:
        raise InputError(
            f"the saved model is damaged: its parts do not agree ({error!r})."
        ) from None


def _check_design(design: Design) -> None:
    for name, levels in design.levels.items():
        if len(set(levels)) < max(len(levels), 2):
            raise InputError(f"the levels of {name} must be two or more different values.")
    if any(len(each) > _MOST_CONSTANTS for each in design.constants.values()):
        raise InputError("a list of constants is longer than any function's.")
    try:
        with np.errstate(all="ignore"):
            design.matrix(no_rows(design.columns))
    except PyutilError:
        raise
    except (ValueError, IndexError):
        raise InputError(f'the constants do not suit the formula "{design.formula}".') from None
