"""``pyutil adjust``: adjust a utility for age and sex."""

from functools import partial
from pathlib import Path
from typing import Any

import click

from pyutil.cli.options import FRACTION, NUMBER, json_option, out_option
from pyutil.cli.population import clip_option, floor_option, norms_options, settle_norms
from pyutil.cli.reading import reading_options
from pyutil.errors import InputError, choose_name


# Unknown options pass as arguments, so that a negative utility needs no "--" before it.
@click.command("adjust", context_settings={"ignore_unknown_options": True})
@click.argument("value", type=NUMBER, required=False, metavar="[UTILITY]")
@click.option("--utility", type=NUMBER, help="The utility, if not given as the argument.")
@click.option("--disutility", type=NUMBER, help="A decrement to adjust, in place of a utility.")
@click.option(
    "--ref-age",
    type=NUMBER,
    required=True,
    help="The mean age of the people in whom it was measured.",
)
@click.option(
    "--ref-female",
    "ref_prop_female",
    type=FRACTION,
    required=True,
    help="The proportion female among those people: 0.33 or 33%.",
)
@click.option(
    "--age",
    "ages",
    type=NUMBER,
    multiple=True,
    required=True,
    help="The modelled age. Repeat it for several.",
)
@click.option(
    "--female", "prop_female", type=FRACTION, required=True, help="The modelled proportion."
)
@click.option(
    "--method",
    default="multiplicative",
    show_default=True,
    help="multiplicative, bounded, mlt or additive.",
)
@click.option("--cycle-length", help='Adjust over cycles from --age: 0.25, week or "28 days".')
@click.option("--cycles", type=int, help="The number of cycles.  [default: up to age 100]")
@click.option("--horizon", help="The years that the cycles cover, in place of --cycles.")
@click.option("--timing", help="Take each cycle's age at its start (default), middle or end.")
@norms_options
@floor_option
@clip_option
@out_option
@json_option
@reading_options
def command(
    value: float | None,
    utility: float | None,
    disutility: float | None,
    ages: tuple[float, ...],
    out: Path | None,
    as_json: bool,
    **options: Any,
) -> None:
    """Adjust a utility for age and sex, at given ages or over a model's cycles.

    \b
    pyutil adjust 0.75 --ref-age 45 --ref-female 0 --age 25 --age 85 --female 0 --method mlt
    """  # noqa: D301
    import pandas as pd

    from pyutil import adjustment
    from pyutil.cli.display import deliver
    from pyutil.common.scale import floor_or
    from pyutil.tables import cite

    given = [number for number in (value, utility, disutility) if number is not None]
    if len(given) != 1:
        raise InputError("Give one utility, or one --disutility.")
    kind = "utility" if disutility is None else "disutility"
    norms = settle_norms(options, out)
    method = options["method"] = choose_name("method", options["method"], adjustment.METHODS)
    clip = options.pop("clip")
    cycles = {name: options.pop(name) for name in ("cycle_length", "cycles", "horizon", "timing")}
    if cycles := {name: setting for name, setting in cycles.items() if setting is not None}:
        if len(ages) > 1:
            raise InputError("Cycles start from one age: give --age once.")
        table = adjustment.adjust_cycles(
            given[0], age=ages[0], disutility=kind == "disutility", clip=clip, **cycles, **options
        )
    else:
        move = partial(adjustment.adjust, clip=clip)
        adjust = move if disutility is None else adjustment.adjust_disutility
        adjusted = adjust(given[0], age=ages, **options)
        baseline = norms.utility(age=ages, prop_female=options["prop_female"])
        table = pd.DataFrame({"age": ages, "baseline": baseline, kind: adjusted})

    floor = floor_or(options["floor"], norms.floor)
    reference = norms.utility(age=options["ref_age"], prop_female=options["ref_prop_female"])
    settings = {"method": method, "norms": norms.name, "value_set": norms.value_set, "floor": floor}
    deliver(
        table,
        title=f"A {kind} of {given[0]:g}, adjusted for age and sex",
        notes=[
            f"Method: {method}; floor {floor:g}",
            f"Reference: age {options['ref_age']:g}, {100 * options['ref_prop_female']:g}% female, "
            f"population norm {reference:.4f}",
            norms.title,
        ],
        settings=settings,
        sources=(*cite(adjustment.SOURCES.get(method, "bungey")), *norms.sources),
        out=out,
        as_json=as_json,
    )
