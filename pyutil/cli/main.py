"""The ``pyutil`` command: it loads one subcommand, and turns errors into one message."""

import errno
import importlib
import io
import shutil
import sys
import textwrap
import warnings
from typing import IO, Any

import click

from pyutil.common.text import visible
from pyutil.errors import PyutilError, PyutilWarning

#: In the order of an analysis. Each is the `command` of the module with its name.
COMMANDS = (
    "score",
    "describe",
    "map",
    "qalys",
    "fit",
    "adjust",
    "combine",
    "shortfall",
    "init",
    "run",
    "validate",
    "sources",
)


class Refusal(click.ClickException):
    """Bad input: one message and exit status 2, as for a mistyped option."""

    exit_code = 2

    def show(self, file: IO[Any] | None = None) -> None:
        """Print the message."""
        click.echo(_fitted(f"Error: {self.message}"), file, err=True)


class _Commands(click.Group):
    def main(self, *arguments: Any, **options: Any) -> Any:
        # On Windows, click would take the ~ and * of a formula for a home folder and a wildcard.
        return super().main(*arguments, **{"windows_expand_args": False, **options})

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = importlib.import_module(f"pyutil.cli.commands.{cmd_name}").command
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        # click would cut each summary to one line.
        commands = {name: self.get_command(ctx, name) for name in COMMANDS}
        with formatter.section("Commands"):
            formatter.write_dl([(k, v.get_short_help_str(200)) for k, v in commands.items() if v])

    def invoke(self, ctx: click.Context) -> Any:
        if isinstance(sys.stdout, io.TextIOWrapper):
            # An old terminal, or a pipe on Windows, may lack a character such as the minus sign.
            sys.stdout.reconfigure(errors="backslashreplace")
        with warnings.catch_warnings():
            warnings.simplefilter("default", PyutilWarning)
            warnings.showwarning = _show_warning
            try:
                return super().invoke(ctx)
            except PyutilError as error:
                raise Refusal(visible(str(error))) from error
            except OSError as error:
                if error.errno not in (errno.ENOSPC, errno.EDQUOT):
                    raise
                raise Refusal(f"Cannot write the output: {error.strerror}.") from error


def _show_warning(message: Warning | str, *_where: object, **_more: object) -> None:
    click.echo(_fitted(visible(f"Warning: {message}")), err=True)


def _fitted(message: str) -> str:
    """Wrap a message for a terminal. In a log it stays on its line, where a search can find it."""
    if not sys.stderr.isatty():
        return message
    wrapper = textwrap.TextWrapper(
        shutil.get_terminal_size().columns,
        subsequent_indent="    ",
        break_long_words=False,
        break_on_hyphens=False,
    )
    return "\n".join(map(wrapper.fill, message.split("\n")))


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="pyutil-hta", prog_name="pyutil")
def main() -> None:
    """Health state utility values for health technology assessment."""
