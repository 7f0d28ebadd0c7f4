"""Runs the tests that compare with a reference, and writes docs/verification.md from them."""

import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
Row = tuple[str, str, int, float, float]
SECTIONS = {
    "reference": "Reference cases",
    "solver": "Stability of members and plates",
    "plates": "Plates and shells",
    "document": "Plates and shells",
    "dynamics": "Dynamics",
}
INTRODUCTION = """\
# Verification

`make verification` writes this page from the tests. Where a problem has several values or meshes,
the row shows the one that comes closest to its tolerance, among those of some size. The reference
cases are the files of that name in `tests/reference/cases`, in their own units. Many more closed
forms and properties are tested than are listed here. [Plates](plates.md) also gives the shell
problems on which the elements do less well.
"""


class Recorder:
    def __init__(self) -> None:
        self.rows: dict[str, dict[str, Row]] = {title: {} for title in SECTIONS.values()}

    def pytest_collection_modifyitems(self, items: list[pytest.Function]) -> None:
        items[:] = [item for item in items if "verify" in item.fixturenames]

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        rows = self.rows[SECTIONS[report.nodeid.split("/")[1]]]
        for row in (row for key, row in report.user_properties if key == "verified"):
            rows[row[0]] = max(rows.get(row[0], row), row, key=lambda r: abs(r[4] - r[3]))


def line(problem: str, source: str, count: int, reference: float, ours: float) -> str:
    share = abs(ours / reference - 1) if reference else abs(ours)
    difference = "below 0.0001 %" if share < 1e-6 else f"{100 * share:.2g} %"
    return f"| {problem} | {source} | {count} | {reference:.6g} | {ours:.6g} | {difference} |"


def main() -> int:
    recorder = Recorder()
    folders = [str(ROOT / "tests" / folder) for folder in SECTIONS]
    if failed := pytest.main(["-q", *folders], plugins=[recorder]):
        return int(failed)
    page = [INTRODUCTION]
    for title, rows in recorder.rows.items():
        page += [f"## {title}\n", "| Problem | Source | Values | Reference | Ours | Difference |"]
        page += ["|---|---|--:|--:|--:|--:|", *(line(*row) for row in rows.values()), ""]
    (ROOT / "docs" / "verification.md").write_text("\n".join(page), encoding="utf-8")
    return 0


if __name__ == "__main__":
    sys.exit(main())
