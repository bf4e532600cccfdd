"""Describe each command from its click definition."""

import inspect

import click

from _generators.markdown import escape, paragraphs, table
from pyutil.cli.main import main


def reference() -> str:
    """Return a table of the commands, and a section for each."""
    root = click.Context(main, info_name="pyutil")
    commands = {name: main.get_command(root, name) for name in main.list_commands(root)}
    summaries = [
        (f"[`{name}`](#{name})", escape(command.get_short_help_str(limit=200)))
        for name, command in commands.items()
    ]
    sections = [
        _section(click.Context(command, info_name=name, parent=root))
        for name, command in commands.items()
    ]
    return paragraphs(table(["Command", "Purpose"], summaries), *sections)


def _section(context: click.Context) -> str:
    command, name = context.command, context.info_name
    usage = " ".join([context.command_path, *command.collect_usage_pieces(context)])
    records = filter(None, (parameter.get_help_record(context) for parameter in command.params))
    return paragraphs(
        f"## {name} {{#{name}}}",
        _verbatim(usage),
        *_prose(command.help),
        *(f"`{flags}`\n: {escape(meaning)}" for flags, meaning in records if meaning),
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
