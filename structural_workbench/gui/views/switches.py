"""What is drawn with the model. The settings are the user's own, and hold for all documents."""

from typing import NamedTuple

from structural_workbench.gui import preferences


class Switch(NamedTuple):
    label: str
    tooltip: str
    default: bool = False


SWITCHES = {
    "Supports": Switch("Supports and hinges", "Show the symbols of supports and hinges", True),
    "Loads": Switch("Loads", "Show the loads of the active load case", True),
    "Values": Switch("Values", "Write the values beside loads and results", True),
    "LocalAxes": Switch("Local axes", "Show the x, y and z of members and plates"),
    "NodeNumbers": Switch("Node numbers", "Show the numbers that tables and messages use"),
    "MemberNumbers": Switch("Member names", "Show the names that tables and messages use"),
    "Sections": Switch("Real sections", "Draw members and plates with their sections"),
    "Mesh": Switch("Mesh", "Show the elements of plates"),
}


def is_on(name: str) -> bool:
    return preferences.parameters().GetBool(f"Show{name}", SWITCHES[name].default)


def flip(name: str) -> None:
    preferences.parameters().SetBool(f"Show{name}", not is_on(name))


def switched_on() -> frozenset[str]:
    return frozenset(filter(is_on, SWITCHES))
