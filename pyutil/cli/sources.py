"""``pyutil sources``: list the bundled data and the publications behind them."""

import textwrap

import click

from pyutil.cli.options import json_option


@click.command("sources")
@click.argument("name", required=False)
@json_option
def command(name: str | None, as_json: bool) -> None:
    """List the bundled norms, life tables and methods, with their citations and terms.

    Give a NAME, such as dsu-2022, to see that source alone and where its figures came from.
    """
    from pyutil.cli.display import print_json, print_table
    from pyutil.errors import choose_name
    from pyutil.population import life_tables
    from pyutil.tables import sources

    listing = sources()
    if name is not None:
        listing = listing[listing["name"] == choose_name("source", name, listing["name"])]
    if as_json:
        listing = listing.reset_index(drop=True)
        print_json({"sources": listing, **({} if name else {"life_tables": life_tables()})})
        return
    if name is not None:
        for field, value in listing.iloc[0].dropna().items():
            if value != "":
                click.echo(_wrapped(f"{field}: {value}"))
        return
    norms = listing.loc[listing["kind"] == "norms", ["name", "value_set", "floor", "title"]]
    print_table(norms.reset_index(drop=True), title="Norms (--norms)")
    click.echo()
    print_table(life_tables(), title="ONS life tables (--country, --period, --release)")
    for (citation, terms), group in listing.groupby(["citation", "terms"], sort=False):
        click.echo(f"\n{_wrapped(', '.join(group['name']), first='')}")
        click.echo(_wrapped(str(citation), first="    "))
        if terms:
            click.echo(_wrapped(f"Terms: {terms}", first="    "))


def _wrapped(text: str, first: str = "") -> str:
    return textwrap.fill(
        text, 100, initial_indent=first, subsequent_indent="    ", break_on_hyphens=False
    )
