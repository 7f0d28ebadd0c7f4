"""`python -m structural_workbench`, and the command `structural-workbench`."""

import sys

from structural_workbench.command_line.entry import main

__all__ = ["main"]

if __name__ == "__main__":
    sys.exit(main())
