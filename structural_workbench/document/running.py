"""The second step of solving: from a job to its solution. It touches no document."""

import hashlib
import io
import json
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from structural_workbench import solver
from structural_workbench.document import findings
from structural_workbench.document.findings import PlacedFinding
from structural_workbench.document.index import Index
from structural_workbench.document.job import Job, about
from structural_workbench.document.translation import Translation, mesh_of, translate
from structural_workbench.solver.errors import ModelError
from structural_workbench.solver.model import Model
from structural_workbench.solver.results.storage import require_uncompressed

Progress = Callable[[str, float], None]

FILE_FORMAT = 1
_MESHING_SHARE = 0.25


@dataclass(frozen=True)
class Solution:
    """The solver's results in SI, and what ties them to the document."""

    results: solver.Results
    index: Index
    warnings: tuple[PlacedFinding, ...]
    digest: str
    tolerance: float  # how near a position must be to count as on the structure

    def write(self, path: str | Path) -> None:
        """A zip archive of arrays and JSON, so that reading it runs no code."""
        notes = {
            "format": FILE_FORMAT,
            "index": vars(self.index),
            "warnings": findings.to_plain(self.warnings),
            "digest": self.digest,
            "tolerance": self.tolerance,
        }
        arrays = io.BytesIO()
        solver.save_results(self.results, arrays)
        parts = {"document.json": json.dumps(notes).encode(), "results.npz": arrays.getvalue()}
        with zipfile.ZipFile(path, "w") as archive:
            for name, content in {**parts, "checksum": _checksum(*parts.values())}.items():
                archive.writestr(name, content)

    @staticmethod
    def read(path: str | Path) -> "Solution":
        try:
            with zipfile.ZipFile(path) as archive:
                require_uncompressed(archive)
                text = archive.read("document.json")
                notes = json.loads(text)
                if notes["format"] > FILE_FORMAT:
                    raise ModelError(
                        "A newer version stored these results. Update, or solve again."
                    )
                arrays = archive.read("results.npz")
                if archive.read("checksum") != _checksum(text, arrays):
                    raise ValueError("they have changed since they were saved")
            return Solution(
                solver.load_results(io.BytesIO(arrays)),
                Index(**notes["index"]),
                findings.from_plain(notes["warnings"]),
                notes["digest"],
                notes["tolerance"],
            )
        except ModelError:
            raise
        except Exception as error:  # damage shows as nearly any error of zipfile or json
            raise ModelError(f"The stored results cannot be read ({error}). Solve again.") from None


def _checksum(notes: bytes, arrays: bytes) -> bytes:
    total = hashlib.sha256(notes)
    total.update(arrays)
    return total.hexdigest().encode()


def run(job: Job, progress: Progress | None = None) -> Solution:
    """Mesh and solve. `progress` is told each stage and the fraction done, and may raise."""
    report = progress or (lambda text, fraction: None)
    require_loads(job)
    translation = translate(job, mesh_of(job, lambda text: report(text, 0.0)))
    report("Building the model", _MESHING_SHARE / 2)
    model = build(translation)
    with _placing(translation):
        results = solver.solve(
            model, lambda text, done: report(text, _MESHING_SHARE + (1 - _MESHING_SHARE) * done)
        )
    from_solver = translation.index.placed(results.warnings, translation.description["nodes"])
    warnings = (*translation.warnings, *from_solver)
    tolerance = job.analysis.values["join_tolerance"]
    return Solution(results, translation.index, warnings, job.digest, tolerance)


def require_loads(job: Job) -> None:
    if not job.of_type("LoadCase") and job.analysis.values["kind"] != "modal":
        raise ModelError(about(job.analysis, "it has no load case. Add one, with its loads."))


def build(translation: Translation) -> Model:
    if translation.faults:
        raise ModelError(translation.faults)
    with _placing(translation):
        return solver.build_model(translation.description)


@contextmanager
def _placing(translation: Translation) -> Iterator[None]:
    """Tie the solver's refusal to the document. A gap in the drawing is often its cause."""
    try:
        yield
    except ModelError as error:
        placed = translation.index.placed(error.findings, translation.description.get("nodes", {}))
        if isinstance(error, solver.MechanismError):
            gaps = [one for one in translation.warnings if one.topic in ("near miss", "loose part")]
            placed = (*placed, *gaps[:5])
        ModelError.__init__(error, placed)
        raise
