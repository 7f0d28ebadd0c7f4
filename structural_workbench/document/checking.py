"""The model check: all that can be said about an analysis without solving it."""

from dataclasses import replace
from typing import Any

from structural_workbench.document import findings, running, snapshot
from structural_workbench.document.findings import PlacedFinding
from structural_workbench.document.translation import mesh_of, translate
from structural_workbench.solver.errors import ModelError


def check(analysis: Any) -> list[PlacedFinding]:
    """Faults, which keep it from being solved, and then warnings."""
    snapshot.require_analysis(analysis)
    warnings: tuple[PlacedFinding, ...] = ()
    try:
        job = snapshot.take_job(analysis)
        translation = translate(job, mesh_of(job))
        warnings = translation.warnings
        running.build(translation)
    except ModelError as error:
        return [
            *(replace(findings.placed(one), is_fault=True) for one in error.findings),
            *warnings,
        ]
    return list(warnings)
