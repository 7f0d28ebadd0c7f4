"""The child process of `background.Worker`: it solves one job file after another.

Each request and each reply is one line of JSON. The files lie in the folder that it is given.
"""

import json
import os
import queue
import shutil
import threading
import time
import traceback
from dataclasses import asdict
from pathlib import Path
from typing import Any, BinaryIO, TextIO

import numpy as np

from structural_workbench.document import checking, convergence, findings, running
from structural_workbench.document.job import Job
from structural_workbench.solver.errors import MechanismError, ModelError

JOB_FILE, RESULTS_FILE, MECHANISM_FILE = "job.json", "results.zip", "mechanism.npz"
_REPORT_INTERVAL = 0.05  # seconds


def serve(folder: Path, source: BinaryIO, replies: TextIO) -> None:
    requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(folder, source, requests), daemon=True).start()
    last = ("", 0.0)

    def reply(message: dict[str, Any]) -> None:
        print(json.dumps(message), file=replies, flush=True)

    def report(text: str, share: float) -> None:
        nonlocal last
        if text != last[0] or time.monotonic() - last[1] > _REPORT_INTERVAL:
            last = (text, time.monotonic())
            reply({"state": "running", "text": text, "share": float(share)})

    while True:
        reply(_outcome(folder, json.loads(requests.get()), report))


def _listen(folder: Path, source: BinaryIO, requests: queue.SimpleQueue[bytes]) -> None:
    """The input ends when the parent does, however that happens. Then nothing of ours may stay."""
    while line := source.readline():
        requests.put(line)
    shutil.rmtree(folder, ignore_errors=True)
    os._exit(0)


def _work(folder: Path, request: dict[str, Any], report: running.Progress) -> dict[str, Any]:
    job = Job.read(folder / JOB_FILE)
    if "check" in request:
        return {"state": "solved", "findings": findings.to_plain(checking.check_job(job, report))}
    if "probes" not in request:
        running.run(job, report).write(folder / RESULTS_FILE)
        return {"state": "solved"}
    probes = {label: convergence.Probe(**one) for label, one in request["probes"].items()}
    return {
        "state": "solved",
        "study": asdict(convergence.study(job, probes, request["ratio"], report)),
    }


def _outcome(folder: Path, request: dict[str, Any], report: running.Progress) -> dict[str, Any]:
    try:
        return _work(folder, request, report)
    except ModelError as error:
        is_mechanism = isinstance(error, MechanismError)
        if isinstance(error, MechanismError):
            arrays = {name: getattr(error, name) for name in ("shape", "positions", "edges")}
            np.savez(folder / MECHANISM_FILE, **arrays)
        faults = findings.to_plain(error.findings)
        return {"state": "failed", "findings": faults, "is_mechanism": is_mechanism}
    except MemoryError:
        message = "The solve ran out of memory. Use a coarser mesh, or close other programs."
    except OSError as error:
        message = f"The solve could not use {folder} ({error.strerror}). Make room on that disk."
    except Exception:
        message = f"The solve failed through a fault of ours. Report it.\n{traceback.format_exc()}"
    return {"state": "failed", "findings": findings.to_plain(ModelError(message).findings)}
