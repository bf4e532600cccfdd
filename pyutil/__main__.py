"""Run the command line as ``python -m pyutil``."""

from pyutil.cli.main import main

if __name__ == "__main__":
    main(prog_name="pyutil")
