"""The model check: all that can be said about an analysis without solving it."""

from dataclasses import replace
from typing import Any

from structural_workbench.document import findings, running, snapshot
from structural_workbench.document.findings import PlacedFinding
from structural_workbench.document.job import Job
from structural_workbench.document.translation import mesh_of, translate
from structural_workbench.solver.errors import ModelError


def check(analysis: Any) -> list[PlacedFinding]:
    """Faults, which keep it from being solved, and then warnings."""
    snapshot.require_analysis(analysis)
    try:
        job = snapshot.take_job(analysis)
    except ModelError as error:
        return _faults(error)
    return check_job(job)


def check_job(job: Job, progress: running.Progress | None = None) -> list[PlacedFinding]:
    report = progress or (lambda text, share: None)
    warnings: tuple[PlacedFinding, ...] = ()
    try:
        translation = translate(job, mesh_of(job, lambda text: report(text, 0.0)))
        warnings = translation.warnings
        report("Checking the input", 0.8)
        running.build(translation)
        running.require_loads(job)
    except ModelError as error:
        return [*_faults(error), *warnings]
    return list(warnings)


def _faults(error: ModelError) -> list[PlacedFinding]:
    return [replace(findings.placed(one), is_fault=True) for one in error.findings]
