"""The files that an appraisal reads, and their fingerprints."""

import hashlib
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from pyutil.appraisal.schema import Reading
from pyutil.errors import InputError
from pyutil.readers import read_table


@dataclass
class Inputs:
    """Finds files relative to the appraisal file, and remembers each."""

    folder: Path
    used: dict[str, Path] = field(default_factory=dict)

    def path(self, written: str) -> Path:
        """Return where a file is."""
        name = written.replace("\\", "/")
        path = self.folder / name
        if not name.isprintable():
            raise InputError(f"The path is {written!r}. In a path, write / and not \\.")
        if not path.is_file():
            raise InputError(f'There is no file "{written}". Paths start from {self.folder}.')
        self.used[name] = path
        return path

    def table(self, written: str, reading: Reading, codes: tuple[str, ...] = ()) -> pd.DataFrame:
        """Read a table, indexed by each row's number in the file."""
        options = reading.model_dump(exclude_unset=True)
        return read_table(self.path(written), row_numbers=True, codes=codes, **options)

    def fingerprints(self) -> pd.DataFrame:
        """Return each file's name and SHA-256 hash."""
        return pd.DataFrame({"file": list(self.used), "sha256": map(_hash, self.used.values())})


def _hash(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
