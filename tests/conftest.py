"""Fixtures for all tests. Those that need FreeCAD fail without it; the solver's run anywhere."""

import contextlib

import numpy as np
import pytest

from structural_workbench.host import load_freecad

# Test modules import FreeCAD at their top, and report its absence themselves.
with contextlib.suppress(ImportError):
    load_freecad()


@pytest.fixture
def doc():
    """An empty FreeCAD document. Every document that the test opens is closed after it."""
    freecad = load_freecad()
    before = set(freecad.listDocuments())
    yield freecad.newDocument("Test")
    for name in set(freecad.listDocuments()) - before:
        freecad.closeDocument(name)


@pytest.fixture
def reopen(tmp_path):
    """A function that saves a document, closes it and returns it opened again."""

    def save_and_open(document):
        freecad = load_freecad()
        path = str(tmp_path / "reopened.FCStd")
        document.saveAs(path)
        freecad.closeDocument(document.Name)
        return freecad.openDocument(path)

    return save_and_open


@pytest.fixture
def verify(request):
    """A function that holds values to a reference, and notes the worst for docs/verification.md.

    `within` is a share of each reference value; `margin` is absolute instead.
    """

    def compare(problem, source, reference, ours, within=None, margin=None):
        reference, ours = (np.ravel(each) for each in np.broadcast_arrays(reference, ours))
        allowed = within * np.abs(reference) if margin is None else np.ravel(margin)
        used = np.abs(ours - reference) / np.maximum(allowed, 1e-300)
        assert (used <= 1).all(), f"{problem}: {ours[used.argmax()]} for {reference[used.argmax()]}"
        telling = np.abs(reference) >= 1e-3 * np.abs(reference).max()
        worst = np.argmax(np.where(telling, used, -1))
        row = problem, source, len(ours), float(reference[worst]), float(ours[worst])
        request.node.user_properties.append(("verified", row))

    return compare
