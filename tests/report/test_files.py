"""A failed export leaves earlier files whole, and no others."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from structural_workbench.report.files import write_files
from structural_workbench.solver import ModelError

# A limit on the size of files fails a write as a full disk does, or kills the process in mid-write.
WRITER = """
import os, resource, signal, sys
from pathlib import Path
from structural_workbench.report.files import write_files
folder, ending = Path(sys.argv[1]), sys.argv[2]
if ending == "full without nameless files":
    del os.O_TMPFILE
if ending == "killed":
    signal.signal(signal.SIGXFSZ, lambda *_: os.kill(os.getpid(), signal.SIGKILL))
resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))
write_files({folder / "small.csv": b"new", folder / "large.csv": bytes(100_000)})
"""


@pytest.mark.parametrize("ending", ["full", "full without nameless files", "killed"])
def test_earlier_files_outlive_a_failure(tmp_path, ending):
    for name in "small.csv", "large.csv":
        (tmp_path / name).write_text("earlier")
    command = [sys.executable, "-c", WRITER, tmp_path, ending]
    done = subprocess.run(command, capture_output=True, text=True, cwd=Path(__file__).parents[2])
    assert done.returncode == -9 if ending == "killed" else "large.csv cannot be" in done.stderr
    found = {path.name: path.read_text() for path in tmp_path.iterdir()}
    assert found == {"small.csv": "earlier", "large.csv": "earlier"}


@pytest.mark.parametrize("has_nameless_files", [True, False])
def test_a_file_is_replaced_through_a_link_and_keeps_its_permissions(
    tmp_path, monkeypatch, has_nameless_files
):
    if not has_nameless_files:
        monkeypatch.delattr(os, "O_TMPFILE")
    real, link = tmp_path / "real.pdf", tmp_path / "link.pdf"
    real.write_text("earlier")
    real.chmod(0o640)
    link.symlink_to(real)
    write_files({link: b"new"})
    assert (real.read_text(), real.stat().st_mode & 0o777) == ("new", 0o640)
    assert sorted(tmp_path.iterdir()) == [link, real]


def test_a_folder_in_the_way_is_named(tmp_path):
    (tmp_path / "b.csv").mkdir()
    with pytest.raises(ModelError, match=r"b\.csv cannot be written \(it is a folder"):
        write_files({tmp_path / "a.csv": b"", tmp_path / "b.csv": b""})
    assert [path.name for path in tmp_path.iterdir()] == ["b.csv"]
