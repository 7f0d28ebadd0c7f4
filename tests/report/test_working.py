"""The solver's matrices, against the textbook's and against its own results."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from structural_workbench import report, solver
from tests.report.samples import EI, FIXED, PINNED, WebPage, beam, frame, portal, solved

BENDING = np.ix_([2, 4, 8, 10], [2, 4, 8, 10])


def propped():
    model = beam()
    model["supports"] = {"A": FIXED, "B": FIXED}
    model["members"]["1"]["release_end"] = ["My"]
    return model


def mixed():
    """A frame with a hinge, a skew roller, a settlement, a spring and a plate of each shape."""
    nodes = {"A": [0, 0, 0], "B": [0, 0, 3], "C": [4, 0, 3], "D": [4, 2, 3], "E": [0, 2, 3.0]}
    nodes["F"] = [6, 1, 3]
    members = {"1": ("A", "B"), "2": ("B", "C", {"release_end": ["My"]}), "3": ("C", "D")}
    skew = {"fixed": ["uz"], "axes": [[0.8, 0, 0.6], [0, 1, 0]]}
    supports = {"A": FIXED, "C": skew, "D": PINNED, "E": {"springs": {"uz": 500}}}
    loads = [
        {"type": "line", "member": "2", "q": [1, 2, -3]},
        {"type": "pressure", "plates": ["P", "T"], "q": [0, 0, -2]},
        {"type": "settlement", "node": "D", "uz": -0.01},
    ]
    model = frame(nodes, members, supports, {"L": loads})
    del model["plane"]
    corners = {"P": "BCDE", "T": "CFD"}
    model["plates"] = {
        name: {"nodes": list(at), "material": "M", "thickness": 0.05}
        for name, at in corners.items()
    }
    return model


def test_a_members_matrices_before_and_after_condensation():
    (member,) = solver.Working(solver.build_model(propped())).members
    rigid = [[12, -36, -12, -36], [-36, 144, 36, 72], [-12, 36, 12, 36], [-36, 72, 36, 144]]
    hinged = 3 * np.outer([1, -6, -1, 0], [1, -6, -1, 0])
    assert_allclose(member.stiffness[BENDING], EI / 6**3 * np.array(rigid))
    assert_allclose(member.condensed_stiffness[BENDING], EI / 6**3 * hinged, atol=1e-9)
    assert_allclose(member.fixed_end_forces[[2, 4, 8, 10]], [30, -30, 30, 30])
    assert_allclose(member.condensed_fixed_end_forces[[2, 4, 8, 10]], [37.5, -45, 22.5, 0])


def test_the_elements_add_up_to_the_system_that_gives_the_results():
    results = solved(mixed())
    working, case = solver.Working(results.model), results["L"]
    stiffness, loads = np.zeros((36, 36)), np.zeros(36)
    for element in (*working.members, working.plate(0), working.plate(1)):
        stiffness[np.ix_(element.freedoms, element.freedoms)] += element.global_stiffness
        loads[element.freedoms] -= element.global_fixed_end_forces
    stiffness[26, 26] += 500
    assert_allclose(working.stiffness, stiffness, atol=1e-6)
    assert_allclose(working.loads, loads, atol=1e-9)
    pushed = working.free_loads - working.coupling_stiffness @ working.settlements
    moved = np.linalg.solve(working.free_stiffness, pushed)
    assert_allclose(moved, case.displacements.ravel()[working.unknowns], atol=1e-11)
    on_roller = case.reactions[2, :3] @ [-0.6, 0, 0.8]
    expected = [*case.reactions[0], on_roller, *case.reactions[3, :3]]
    assert_allclose(working.reactions, expected, atol=1e-6)
    assert sorted(working.order) == list(range(len(working.unknowns)))


def test_compatibility_gives_the_free_stiffness():
    model = portal()
    model["members"]["2"]["release_start"] = ["My"]
    working = solver.Working(solver.build_model(model))
    found = working.compatibility
    assert found.matrix.shape == (9, 6)
    product = found.matrix.T @ found.stiffness @ found.matrix
    assert_allclose(product, working.free_stiffness, atol=1e-6)


def test_a_determinate_beam_has_no_stiffness_at_its_supports():
    working = solver.Working(solver.build_model(beam()))
    assert working.code_numbers.reshape(2, 6).tolist() == [[4, 0, 5, 0, 1, 0], [2, 0, 6, 0, 3, 0]]
    assert_allclose(working.condensed_stiffness, 0, atol=1e-8)


def test_reordering_narrows_the_band_of_a_shuffled_chain(tmp_path):
    nodes = {str(n): [int(n), 0, 0] for n in np.random.default_rng(0).permutation(40)}
    members = {str(n): (str(n), str(n + 1)) for n in range(39)}
    results = solved(frame(nodes, members, {"0": FIXED}, {"L": []}))
    page = WebPage(*report.export(results, tmp_path / "r.html", contents="working"))
    # Stretching is apart from bending, which joins two freedoms of a node to two of the next.
    assert "order of elimination: 117 unknowns, half-bandwidth 4." in page.text


@pytest.mark.parametrize(("units", "axial"), [("SI", "333300"), ("US", "22840")])
def test_the_chapter_prints_the_matrices_in_the_reports_units(tmp_path, units, axial):
    (path,) = report.export(solved(propped()), tmp_path / "r.html", contents="working", units=units)
    page = WebPage(path)
    assert page.tables["matrix"][1][:2] == ["ux A", axial]
    assert "k after condensing the releases" in page.text
