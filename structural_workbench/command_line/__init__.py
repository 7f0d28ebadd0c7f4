"""The command `structural-workbench`. See docs/command-line.md."""
