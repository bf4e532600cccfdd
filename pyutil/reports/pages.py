"""Fill an HTML or XML template, so that users' text stays text."""

import sys
from contextlib import suppress
from importlib.util import cache_from_source
from pathlib import Path

import jinja2
from jinja2.bccache import Bucket

from pyutil.reports.text import printable


class _Compiled(jinja2.FileSystemBytecodeCache):
    """Keeps compiled templates where Python keeps compiled modules, and on the same terms."""

    def __init__(self) -> None:
        # A change to this module may change how templates compile.
        module, changed = Path(cache_from_source(__file__)), Path(__file__).stat().st_mtime_ns
        super().__init__(str(module.parent), f"{module.stem}.{changed}.%s")

    def load_bytecode(self, bucket: Bucket) -> None:
        with suppress(OSError):
            super().load_bytecode(bucket)

    def dump_bytecode(self, bucket: Bucket) -> None:
        if not sys.dont_write_bytecode:
            with suppress(OSError):
                super().dump_bytecode(bucket)


def render_page(package: str, template: str, /, **values: object) -> str:
    """Render a template from a package's `templates` folder."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(package),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_shown,
        # Each template is rendered once, so optimising it costs more than it saves.
        optimized=False,
        bytecode_cache=_Compiled(),
    )
    return environment.get_template(template).render(values)


def _shown(value: object) -> object:
    """Leave alone what a macro has made, which is the template's own markup."""
    return printable(value) if isinstance(value, str) and not hasattr(value, "__html__") else value
