"""Runs the command as a user does: in a process of its own."""

import os
import resource
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
COMMAND = (sys.executable, "-m", "structural_workbench")
# Under a limit on file size, Python would leave cut-off bytecode for every later run.
ENVIRONMENT = {
    **os.environ,
    "PYTHONPATH": str(ROOT),
    "PYTHONIOENCODING": "utf-8",
    "PYTHONDONTWRITEBYTECODE": "1",
}


def run(folder, *words, command=COMMAND, largest_file=None, **variables):
    """With `largest_file`, writing fails at that many bytes, as it does on a full disk."""

    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (largest_file, largest_file))

    outcome = subprocess.run(
        [*command, *words],
        cwd=folder,
        env=ENVIRONMENT | variables,
        preexec_fn=limit_files if largest_file else None,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    assert "Traceback" not in outcome.stderr, outcome.stderr
    return outcome


def files_in(folder):
    return sorted(path.name for path in folder.iterdir())
