"""The one way to solve a symmetric system: factorise once, solve many, read pivots and inertia."""

from structural_workbench.solver.linalg.factoriser import Factorisation, Factoriser
from structural_workbench.solver.linalg.pivoting import SingularMatrixError

__all__ = ["Factorisation", "Factoriser", "SingularMatrixError"]
