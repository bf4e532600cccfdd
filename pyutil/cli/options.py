"""Options that several commands share."""

from decimal import Decimal, InvalidOperation
from pathlib import Path

import click


class Number(click.ParamType):  # type: ignore[type-arg]
    """A finite number. A proportion or a rate may be written as 0.33 or as 33%."""

    name = "number"

    def __init__(self, *, percent: bool = False) -> None:
        self.percent = percent

    def convert(
        self, value: object, param: click.Parameter | None, ctx: click.Context | None
    ) -> float:
        """Return the number, divided by 100 if it has a percent sign."""
        text = str(value).strip()
        percent = self.percent and text.endswith("%")
        try:
            # Decimal, so that 3.5% is exactly the float 0.035.
            number = Decimal(text[:-1]) / 100 if percent else Decimal(text)
        except InvalidOperation:
            number = Decimal("NaN")
        if not number.is_finite():
            example = " such as 0.33 or 33%" if self.percent else ""
            self.fail(f'"{text}" is not a number{example}.', param, ctx)
        return float(number)


NUMBER, FRACTION = Number(), Number(percent=True)

json_option = click.option(
    "--json", "as_json", is_flag=True, help="Print the result as JSON, unrounded."
)
out_option = click.option(
    "--out",
    "-o",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Write the table to this .csv or .xlsx file.",
)
