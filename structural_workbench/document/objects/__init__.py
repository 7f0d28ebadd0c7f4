"""The declaration of every type of document object, in the order of the tree and the menus."""

from collections.abc import Mapping

from structural_workbench.document.declaration import Declaration
from structural_workbench.document.objects import (
    analysis,
    cases,
    connections,
    dynamics,
    loads,
    material,
    outputs,
    section,
    structure,
    supports,
)

DECLARATIONS: Mapping[str, Declaration] = {
    declaration.type: declaration
    for declaration in (
        analysis.ANALYSIS,
        material.MATERIAL,
        section.SECTION,
        structure.MEMBERS,
        structure.PLATE,
        structure.MESH_REFINEMENT,
        structure.POINT_MASS,
        supports.SUPPORT,
        supports.ELASTIC_BED,
        connections.RELEASE,
        connections.NODE_HINGE,
        connections.LINE_HINGE,
        connections.RIGID_LINK,
        connections.DIAPHRAGM,
        cases.LOAD_CASE,
        loads.NODAL_LOAD,
        loads.POINT_LOAD,
        loads.LINE_LOAD,
        loads.AREA_LOAD,
        loads.LOAD_PANEL,
        loads.TEMPERATURE,
        loads.SETTLEMENT,
        cases.COMBINATION,
        cases.IMPERFECTION,
        dynamics.RESPONSE_SPECTRUM,
        dynamics.EXCITATION,
        dynamics.TIME_HISTORY,
        analysis.SECTION_CUT,
        outputs.NOTE,
        outputs.DRAWING_PAGE,
        outputs.RESULT_SHEET,
        analysis.RESULTS,
        analysis.FOLDER,
    )
}
