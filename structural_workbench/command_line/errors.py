"""How the command ends."""

SOLVED = 0
FAILED = 1
REFUSED = 2
INTERRUPTED = 130


class CommandError(Exception):
    """The command cannot do what it is asked. The message names the cause and the remedy."""
