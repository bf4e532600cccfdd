"""``pyutil sources``: list the bundled data and the publications behind them."""

import click

from pyutil.cli.options import json_option

#: The kinds whose names, less the kind, are the values of an option.
_NAMED = {
    "rules": "Rules of severity (--rules), besides nice",
    "discounting": "Discount schedules (--discount-rate)",
}
_INDENT = "    "


@click.command("sources")
@click.argument("name", required=False)
@json_option
def command(name: str | None, as_json: bool) -> None:
    """List the bundled data and methods, with their citations, terms and caveats.

    Give a NAME, such as dsu-2022, to see that source alone.
    """
    from pyutil.cli.display import filled, print_json, print_table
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
                click.echo(filled(f"{field}: {value}", indent=_INDENT))
        return
    norms = listing.loc[listing["kind"] == "norms", ["name", "value_set", "floor", "title"]]
    print_table(norms.reset_index(drop=True), title="Norms (--norms)")
    click.echo()
    print_table(life_tables(), title="Life tables (--country, --period, --release)")
    for kind, title in _NAMED.items():
        named = listing.loc[listing["kind"] == kind, ["name", "title"]].reset_index(drop=True)
        click.echo()
        print_table(named.assign(name=named["name"].str.removeprefix(f"{kind}-")), title=title)
    alike = listing.groupby(["citation", "terms", "provenance"], sort=False)
    for (citation, terms, provenance), group in alike:
        click.echo("\n" + filled(", ".join(group["name"])))
        for label, text in {
            "": citation,
            "Terms: ": terms,
            "Copy and checks: ": provenance,
        }.items():
            if text:
                click.echo(filled(f"{_INDENT}{label}{text}", indent=_INDENT))
