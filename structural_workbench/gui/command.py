"""A command, as FreeCAD wants it, from a few plain values."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import FreeCAD
import FreeCADGui

from structural_workbench.gui import active, icons
from structural_workbench.solver.errors import ModelError


def has_analysis() -> bool:
    return active.analysis() is not None


def no_panel() -> bool:
    return not FreeCADGui.Control.activeDialog()


def can_edit() -> bool:
    return no_panel() and has_analysis()


@dataclass(frozen=True)
class Command:
    """`Structural_<name>`, with the icon of that name.

    FreeCAD calls `enabled` and `checked` several times a second, so they must be quick. With
    `checked` it is a switch, whose `run` flips the state that `checked` reads.
    """

    name: str
    label: str
    tooltip: str
    run: Callable[[], Any]
    enabled: Callable[[], bool] = has_analysis
    checked: Callable[[], bool] | None = None
    shortcut: str = ""

    @property
    def full_name(self) -> str:
        return f"Structural_{self.name}"

    def GetResources(self) -> dict[str, Any]:
        resources: dict[str, Any] = {
            "MenuText": self.label,
            "ToolTip": self.tooltip,
            "Pixmap": icons.path(self.full_name),
            "Accel": self.shortcut,
            # `enabled` alone decides, also while a sketch or a task panel is open.
            "CmdType": "ForEdit NoTransaction",
        }
        return resources | ({"Checkable": self.checked()} if self.checked else {})

    def IsActive(self) -> bool:
        if self.checked:
            self._show_state(self.checked())
        return bool(self.enabled())

    def Activated(self, state: int = 0) -> None:
        try:
            self.run()
        except ModelError as error:
            FreeCAD.Console.PrintError(f"{error}\n")

    def _show_state(self, state: bool) -> None:
        for action in FreeCADGui.Command.get(self.full_name).getAction():
            if action.isChecked() != state:
                blocked = action.blockSignals(True)
                action.setChecked(state)
                action.blockSignals(blocked)


@dataclass(frozen=True)
class Group:
    """One toolbar button that drops down, and shows the command last used."""

    name: str
    label: str
    commands: Sequence[Command]

    @property
    def full_name(self) -> str:
        return f"Structural_{self.name}"

    def GetCommands(self) -> tuple[str, ...]:
        return tuple(command.full_name for command in self.commands)

    def GetResources(self) -> dict[str, Any]:
        return {"MenuText": self.label, "ToolTip": self.label, "CmdType": "ForEdit NoTransaction"}

    def IsActive(self) -> bool:
        return any(command.enabled() for command in self.commands)


@dataclass(frozen=True)
class Bar:
    """A toolbar, and its part of a menu. `menu_only` follows `entries` in the menu."""

    title: str
    menu: str
    entries: Sequence[Command | Group]
    menu_only: Sequence[Command | Group] = ()
