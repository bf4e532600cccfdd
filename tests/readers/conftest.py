import pytest
import xlsxwriter

from pyutil.readers import read_table


@pytest.fixture
def save(tmp_path):
    """Write text or bytes to a file, with its line ends untouched, and return the path."""

    def write(content, name="table.csv"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture
def read(save):
    """Read text or bytes as a table, and return its columns as lists, with None for missing."""

    def columns(content, **options):
        table = read_table(save(content), **options)
        return table.astype(object).where(table.notna(), None).to_dict("list")

    return columns


@pytest.fixture
def workbook(tmp_path):
    """Write a workbook from a mapping of each sheet's name to its rows."""

    def write(sheets, *, corner=(0, 0), hidden=()):
        path = tmp_path / "book.xlsx"
        with xlsxwriter.Workbook(path, {"default_date_format": "dd/mm/yyyy"}) as book:
            for name, rows in sheets.items():
                sheet = book.add_worksheet(name)
                for number, row in enumerate(rows):
                    sheet.write_row(corner[0] + number, corner[1], row)
                if name in hidden:
                    sheet.hide()
        return path

    return write
