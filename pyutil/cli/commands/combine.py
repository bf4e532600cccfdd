"""``pyutil combine``: estimate the utility of several conditions at once."""

from pathlib import Path
from typing import Any

import click

from pyutil.cli.options import NUMBER, json_option, out_option
from pyutil.cli.population import (
    clip_option,
    female_option,
    floor_option,
    norms_options,
    settle_norms,
)
from pyutil.cli.reading import reading_options
from pyutil.errors import choose_name


# Unknown options pass as arguments, so that a negative utility needs no "--" before it.
@click.command("combine", context_settings={"ignore_unknown_options": True})
@click.argument("utilities", type=NUMBER, nargs=-1, required=True)
@click.option(
    "--baseline",
    "baselines",
    type=NUMBER,
    multiple=True,
    help="The utility without a condition. Give one for each, in order.",
)
@click.option("--joint-baseline", type=NUMBER, help="The utility without any of the conditions.")
@click.option(
    "--age",
    type=NUMBER,
    help="The age whose population norm is used for any baseline that is not given.",
)
@female_option
@click.option(
    "--method",
    default="multiplicative",
    show_default=True,
    help="multiplicative, additive, minimum, mlt, regression, or all.",
)
@norms_options
@floor_option
@clip_option
@out_option
@json_option
@reading_options
def command(
    utilities: tuple[float, ...], method: str, out: Path | None, as_json: bool, **options: Any
) -> None:
    """Estimate the utility of two or more conditions at once, from the UTILITIES of each alone.

    \b
    pyutil combine 0.7304 0.6492 --age 62 --female 33% --method all
    """  # noqa: D301
    import pandas as pd

    from pyutil.cli.display import deliver
    from pyutil.common.scale import floor_or
    from pyutil.comorbidity import combine, combine_by_method
    from pyutil.comorbidity.methods import METHODS
    from pyutil.tables import cite

    method = choose_name("method", method, [*METHODS, "all"])
    norms = settle_norms(options, out)
    options["baselines"] = options["baselines"] or None
    if method == "all":
        estimates = combine_by_method(utilities, **options).iloc[0].to_dict()
    else:
        estimates = {method: combine(utilities, method=method, **options)}

    floor = floor_or(options["floor"], norms.floor)
    notes = [f"Value set: {norms.value_set or 'not stated'}; floor {floor:g}"]
    stands_in = options["age"] is not None and not (
        options["baselines"] and options["joint_baseline"]
    )
    if stands_in:
        norm = norms.utility(age=options["age"], prop_female=options["prop_female"])
        notes += [f"Baselines not given: the population norm, {norm:.4f}", norms.title]
    deliver(
        pd.DataFrame({"method": list(estimates), "utility": list(estimates.values())}),
        title="Utility of the joint health state",
        notes=notes,
        settings={"norms": norms.name if stands_in else None, "floor": floor},
        sources=(
            *cite("ara-brazier-2017", *(["bungey"] if "mlt" in estimates else [])),
            *(norms.sources if stands_in else ()),
        ),
        out=out,
        as_json=as_json,
    )
