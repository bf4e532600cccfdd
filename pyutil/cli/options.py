"""Options that several commands share."""

from decimal import Decimal, InvalidOperation
from pathlib import Path

import click


class Fraction(click.ParamType):  # type: ignore[type-arg]
    """A number written as 0.33 or as 33%."""

    name = "fraction"

    def convert(
        self, value: object, param: click.Parameter | None, ctx: click.Context | None
    ) -> float:
        """Return the number, divided by 100 if it has a percent sign."""
        text = str(value).strip()
        try:
            # Decimal, so that 3.5% is exactly the float 0.035.
            number = Decimal(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
        except InvalidOperation:
            self.fail(f'"{text}" is not a number such as 0.33 or 33%.', param, ctx)
        return float(number)


json_option = click.option(
    "--json", "as_json", is_flag=True, help="Print the result as JSON, unrounded."
)
out_option = click.option(
    "--out",
    "-o",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Write the table to this .csv or .xlsx file.",
)
