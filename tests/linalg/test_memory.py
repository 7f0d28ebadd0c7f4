"""A model too large for the machine is refused with an estimate that can be trusted."""

import re
import sys
import tracemalloc

import numpy as np
import pytest
from scipy import sparse

from structural_workbench.solver.errors import ModelError
from structural_workbench.solver.linalg import Factoriser, memory

GIB = 2**30


def write(root, files):
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(f"{text}\n")


def test_the_refusal_gives_the_memory_that_the_factorisation_takes(monkeypatch):
    chain = sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(12, 12))
    cube = sparse.kronsum(sparse.kronsum(chain, chain), chain)
    matrix = sparse.kron(cube, np.eye(6) + 0.1, format="csr")
    solver = Factoriser(np.arange(matrix.shape[0]) // 6)
    with monkeypatch.context() as patch:
        patch.setattr(memory, "available_memory", lambda: 5_000_000)
        with pytest.raises(ModelError, match=r"10,368 unknowns.*only 5 MB.*coarser") as refusal:
            solver.factorise(matrix)
    estimate = 1e6 * int(re.search(r"about (\d+) MB", str(refusal.value))[1])
    tracemalloc.start()
    solver.factorise(matrix)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert estimate == pytest.approx(peak, rel=0.2)


def test_this_machine_reports_its_memory():
    assert 50e6 < memory.available_memory() < 1e14


def test_without_limits_the_machine_decides(tmp_path):
    assert memory.linux_memory(tmp_path) is None
    write(tmp_path, {"proc/meminfo": "MemTotal:  9000 kB\nMemAvailable:  4000 kB"})
    assert memory.linux_memory(tmp_path) == 4000 * 1024


@pytest.mark.parametrize(
    "files",
    [
        {
            "proc/self/cgroup": "0::/user/app",
            "sys/fs/cgroup/user/app/memory.max": "max",
            "sys/fs/cgroup/user/app/memory.current": GIB,
            "sys/fs/cgroup/user/memory.max": 4 * GIB,
            "sys/fs/cgroup/user/memory.current": 3 * GIB,
            "sys/fs/cgroup/user/memory.stat": f"anon {2 * GIB}\ninactive_file {GIB}",
        },
        {
            "proc/self/cgroup": "5:cpu,cpuacct:/box\n4:memory:/box",
            "sys/fs/cgroup/memory/memory.limit_in_bytes": 4 * GIB,
            "sys/fs/cgroup/memory/memory.usage_in_bytes": 3 * GIB,
            "sys/fs/cgroup/memory/memory.stat": f"total_inactive_file {GIB}",
        },
    ],
    ids=["version 2", "version 1"],
)
def test_a_control_group_limits_memory(tmp_path, files):
    write(tmp_path, {"proc/meminfo": f"MemAvailable: {16 * 2**20} kB", **files})
    assert memory.linux_memory(tmp_path) == 2 * GIB


if sys.platform == "linux":

    def test_an_address_space_limit_counts_what_is_mapped_already(tmp_path, monkeypatch):
        limits = {memory.resource.RLIMIT_AS: (3 * GIB, 3 * GIB)}
        unlimited = (memory.resource.RLIM_INFINITY,) * 2
        monkeypatch.setattr(memory.resource, "getrlimit", lambda kind: limits.get(kind, unlimited))
        write(tmp_path, {"proc/self/status": f"Name:\tpython\nVmSize:\t{2**20} kB"})
        assert memory.linux_memory(tmp_path) == 2 * GIB
