"""Response spectra and time histories. docs/dynamics.md lists their keywords."""

from typing import Any

from structural_workbench.document.editing import create


def add_response_spectrum(analysis: Any, name: str | None = None, **values: Any) -> Any:
    """A Eurocode 8 shape from `ag` and `ground`, or a user's curve from a `file` or a `table`."""
    if "file" in values or "table" in values:
        values.setdefault("kind", "table")
    elif "q" in values:
        values.setdefault("kind", "eurocode8_design")
    return create("ResponseSpectrum", analysis, {"name": name, **values})


def add_excitation(analysis: Any, name: str | None = None, **values: Any) -> Any:
    """A load `case`, or else the ground's acceleration, that follows a `function` of time."""
    if "case" in values:
        values.setdefault("kind", "load")
    return create("Excitation", analysis, {"name": name, **values})


def add_time_history(analysis: Any, name: str | None = None, **values: Any) -> Any:
    """The response to some `excitations`; by default to all of them together."""
    return create("TimeHistory", analysis, {"name": name, **values})
