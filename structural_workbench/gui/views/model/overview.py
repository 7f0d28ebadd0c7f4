"""The picture of a model, and the symbols that results share with it."""

from structural_workbench.gui.views.model import parts
from structural_workbench.gui.views.model.connections import draw_connections
from structural_workbench.gui.views.model.loads import draw_loads, draw_masses
from structural_workbench.gui.views.model.solids import draw_solids
from structural_workbench.gui.views.model.supports import draw_supports
from structural_workbench.gui.views.picture import Picture
from structural_workbench.report.units import Units
from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.system.structure import Structure


def model_picture(
    structure: Structure, factors: Floats, switches: frozenset[str], units: Units
) -> Picture:
    """`factors` says how much of each load case to draw."""
    picture = Picture()
    if "Loads" in switches:
        draw_loads(picture, structure, factors, units)
        if (factors @ structure.model.loads.gravity).any():
            picture.caption.append("With self-weight")
    draw_masses(picture, structure, units)
    if "Values" not in switches:
        picture.labels.clear()
    if "Sections" in switches:
        draw_solids(picture, structure)
    else:
        parts.draw_members(picture, structure)
        parts.draw_plates(picture, structure, filled=True, mesh="Mesh" in switches)
    parts.draw_given_cables(picture, structure)
    draw_symbols(picture, structure, switches)
    return picture


def draw_symbols(
    picture: Picture, structure: Structure, switches: frozenset[str], hinges: bool = True
) -> None:
    if "Supports" in switches:
        draw_supports(picture, structure)
        if hinges:
            draw_connections(picture, structure)
    if "LocalAxes" in switches:
        parts.draw_local_axes(picture, structure)
    if "NodeNumbers" in switches:
        parts.draw_node_numbers(picture, structure)
    if "MemberNumbers" in switches:
        parts.draw_member_names(picture, structure, structure.model.members.names)
