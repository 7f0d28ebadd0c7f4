"""The stiffness-method solver. It needs NumPy and SciPy only, and has no units of its own."""

from structural_workbench.solver.analyses.dispatch import solve
from structural_workbench.solver.errors import Finding, MechanismError, ModelError
from structural_workbench.solver.model import Model
from structural_workbench.solver.reading.build import build_model
from structural_workbench.solver.reading.model_file import read_model
from structural_workbench.solver.results.case import CaseResult, Shape
from structural_workbench.solver.results.collection import Results
from structural_workbench.solver.results.envelope import Envelope
from structural_workbench.solver.results.json_file import results_json
from structural_workbench.solver.results.quantities import slenderness, take_off
from structural_workbench.solver.results.storage import load_results, save_results
from structural_workbench.solver.working import Working

__all__ = [
    "CaseResult",
    "Envelope",
    "Finding",
    "MechanismError",
    "Model",
    "ModelError",
    "Results",
    "Shape",
    "Working",
    "build_model",
    "load_results",
    "read_model",
    "results_json",
    "save_results",
    "slenderness",
    "solve",
    "take_off",
]
