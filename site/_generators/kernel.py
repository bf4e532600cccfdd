"""Make each page's kernel start with _kernel.py."""

from pathlib import Path

STARTUP = Path(__file__).resolve().parent.parent / "_kernel.py"


def environment(folder: Path) -> dict[str, str]:
    """Write an IPython profile in a folder, and return the variables that select it."""
    settings = {
        # Run apart from the page's own names, so that a page cannot lean on our imports.
        "exec_lines": [f"__import__('runpy').run_path({str(STARTUP)!r}) and None"],
        # ipykernel otherwise remarks, for each page, that its local connection is unencrypted.
        "log_level": "ERROR",
    }
    profile = folder / "profile_default"
    profile.mkdir(parents=True, exist_ok=True)
    lines = [f"c.IPKernelApp.{name} = {value!r}\n" for name, value in settings.items()]
    (profile / "ipython_kernel_config.py").write_text("".join(lines), encoding="utf-8")
    return {"IPYTHONDIR": str(folder)}
