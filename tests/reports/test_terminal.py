from hypothesis import given
from hypothesis import strategies as st
from rich.cells import cell_len

from pyutil.reports.terminal import Column, table_lines


def test_a_table_that_fits_is_not_wrapped():
    columns = [
        Column("arm", ["old", "new one"], False),
        Column("QALY gain", ["1.5", "12.25"], True),
    ]
    assert list(table_lines(columns, 80)) == [
        "arm      QALY gain",
        "-------  ---------",
        "old            1.5",
        "new one      12.25",
    ]


def test_each_block_repeats_the_columns_that_name_the_rows():
    keys = [Column("group", ["all", "all"], False), Column("arm", ["a", "b"], False)]
    figures = [Column(f"figure_{i}", [f"{i}.111", f"{i}.222"], True) for i in range(10)]
    blocks = "\n".join(table_lines([*keys, *figures], 80)).split("\n\n")
    assert [block.splitlines()[-1].split()[:3] for block in blocks] == [
        ["all", "b", "0.222"],
        ["all", "b", "7.222"],
    ]


def test_words_among_figures_wrap_so_that_an_icer_stays_beside_its_row():
    columns = [Column("arm", ["a", "b"], False), Column("QALYs", ["1.0", "2.0"], True)]
    columns.append(Column("ICER", ["NOK 100", "Extendedly dominated"], True))
    assert list(table_lines(columns, 22))[2:] == [
        "a      1.0     NOK 100",
        "b      2.0  Extendedly",
        "             dominated",
    ]


def test_a_name_cannot_send_the_terminal_a_command():
    assert list(table_lines([Column("arm", ["\x1b[2J"], False)], 80))[-1] == r"\x1b[2J"


@given(
    names=st.lists(st.text("ab 肝-", max_size=120), min_size=1, max_size=4),
    figures=st.lists(st.integers(10**3, 10**12), max_size=15),
)
def test_no_line_is_too_long_and_no_figure_is_broken(names, figures):
    columns = [Column("name", [name, name], False) for name in names]
    columns += [Column("a long heading", [f"{figure:,}", ""], True) for figure in figures]
    lines = list(table_lines(columns, 80))
    assert max(map(cell_len, lines)) <= 80
    assert {f"{figure:,}" for figure in figures} <= set(" ".join(lines).split())
