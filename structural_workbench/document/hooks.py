"""Where the GUI joins in, without this layer importing it. Importing this module costs nothing."""

from collections.abc import Callable
from typing import Any

# Each is called with every object of ours that is made or restored: to attach a view provider.
on_attach: list[Callable[[Any], None]] = []

# Each is called with the analysis after its results were stored or another case was shown.
on_results: list[Callable[[Any], None]] = []

# Each is called with a document that FreeCAD takes as saved, although its file was cut off.
on_failed_save: list[Callable[[Any], None]] = []
