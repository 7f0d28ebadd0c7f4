"""The scripting interface, which the commands and examples use too. See docs/scripting.md."""

from structural_workbench.api.case_results import CaseResults
from structural_workbench.api.dynamics import (
    add_excitation,
    add_response_spectrum,
    add_time_history,
)
from structural_workbench.api.exchange import export_model, import_model
from structural_workbench.api.exporting import add_drawing_page, add_note, add_result_sheet, export
from structural_workbench.api.loading import (
    add_area_load,
    add_combination,
    add_imperfection,
    add_line_load,
    add_load_case,
    add_load_panel,
    add_nodal_load,
    add_point_load,
    add_settlement,
    add_temperature,
)
from structural_workbench.api.modelling import (
    add_analysis,
    add_diaphragm,
    add_elastic_bed,
    add_line_hinge,
    add_material,
    add_members,
    add_mesh_refinement,
    add_node_hinge,
    add_plate,
    add_point_mass,
    add_release,
    add_rigid_link,
    add_section,
    add_section_cut,
    add_support,
    update,
)
from structural_workbench.api.reading import AnalysisResults
from structural_workbench.api.solving import check, has_results, results, show, solve
from structural_workbench.api.studies import probe, study_convergence
from structural_workbench.document import orphans
from structural_workbench.solver.errors import Finding, MechanismError, ModelError

__all__ = [
    "AnalysisResults",
    "CaseResults",
    "Finding",
    "MechanismError",
    "ModelError",
    "add_analysis",
    "add_area_load",
    "add_combination",
    "add_diaphragm",
    "add_drawing_page",
    "add_elastic_bed",
    "add_excitation",
    "add_imperfection",
    "add_line_hinge",
    "add_line_load",
    "add_load_case",
    "add_load_panel",
    "add_material",
    "add_members",
    "add_mesh_refinement",
    "add_nodal_load",
    "add_node_hinge",
    "add_note",
    "add_plate",
    "add_point_load",
    "add_point_mass",
    "add_release",
    "add_response_spectrum",
    "add_result_sheet",
    "add_rigid_link",
    "add_section",
    "add_section_cut",
    "add_settlement",
    "add_support",
    "add_temperature",
    "add_time_history",
    "check",
    "export",
    "export_model",
    "has_results",
    "import_model",
    "probe",
    "results",
    "show",
    "solve",
    "study_convergence",
    "update",
]

# In a plain Python, FreeCAD has not run Init.py.
orphans.watch_openings()
