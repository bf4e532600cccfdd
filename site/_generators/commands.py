"""Describe each command from its click definition."""

import inspect
from collections import Counter

import click

from _generators.markdown import escape, paragraphs, table
from pyutil.cli.main import main

#: An option's flags, and what it means.
Option = tuple[str, str]


def reference() -> str:
    """Return a table of the commands, a section for each, and the options that most share."""
    root = click.Context(main, info_name="pyutil")
    contexts = [
        click.Context(main.get_command(root, name), info_name=name, parent=root)
        for name in main.list_commands(root)
    ]
    summaries = [
        (f"[`{each.info_name}`](#{each.info_name})", escape(each.command.get_short_help_str(200)))
        for each in contexts
    ]
    uses = Counter(option for context in contexts for option in _options(context))
    shared = [option for option, count in uses.items() if count >= len(contexts) / 2]
    return paragraphs(
        table(["Command", "Purpose"], summaries),
        *(_section(context, shared) for context in contexts),
        "## Shared options {#shared-options}",
        *map(_definition, shared),
    )


def _options(context: click.Context) -> list[Option]:
    records = (parameter.get_help_record(context) for parameter in context.command.params)
    return [record for record in records if record and record[1]]


def _definition(option: Option) -> str:
    flags, meaning = option
    return f"`{flags}`\n: {escape(meaning)}"


def _section(context: click.Context, shared: list[Option]) -> str:
    command, name, options = context.command, context.info_name, _options(context)
    usage = " ".join([context.command_path, *command.collect_usage_pieces(context)])
    others = ", ".join(f"`{option[0].split()[0]}`" for option in options if option in shared)
    return paragraphs(
        f"## {name} {{#{name}}}",
        _verbatim(usage),
        *_prose(command.help),
        *(_definition(option) for option in options if option not in shared),
        others and f"[Shared options](#shared-options): {others}.",
        *_prose(command.epilog),
    )


def _prose(text: str | None) -> list[str]:
    """Split help into paragraphs. click keeps the lines of one that starts with a backspace."""
    parts = inspect.cleandoc(text or "").partition("\f")[0].split("\n\n")
    return [
        _verbatim(part.partition("\n")[2]) if part.lstrip().startswith("\b") else escape(part)
        for part in parts
    ]


def _verbatim(text: str) -> str:
    return f"```text\n{text}\n```"
