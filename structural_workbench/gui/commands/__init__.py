"""Every command, in its toolbar and menu."""

from typing import Any

import FreeCADGui

from structural_workbench.gui.command import Bar, Group

BARS: list[Bar] = []


def install(workbench: Any) -> None:
    menus: set[str] = set()
    for bar in BARS:
        if bar.menu in menus:
            workbench.appendMenu(bar.menu, ["Separator"])
        menus.add(bar.menu)
        for entry in (*bar.entries, *bar.menu_only):
            members = entry.commands if isinstance(entry, Group) else (entry,)
            for command in members:
                FreeCADGui.addCommand(command.full_name, command)
            place = [bar.menu, entry.label] if isinstance(entry, Group) else [bar.menu]
            workbench.appendMenu(place, [command.full_name for command in members])
        for entry in bar.entries:
            if isinstance(entry, Group):
                FreeCADGui.addCommand(entry.full_name, entry)
        if bar.entries:
            workbench.appendToolbar(bar.title, [entry.full_name for entry in bar.entries])
