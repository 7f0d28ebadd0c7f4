"""Documents to model files, and model files to documents, with the same results."""

import json
import math

import FreeCAD
import numpy as np
import Part
import pytest

from structural_workbench import api, solver
from structural_workbench.document.importing import geometry
from structural_workbench.examples import EXAMPLES
from tests.document.bench import at, exactly

FIXED = ["ux", "uy", "uz", "rx", "ry", "rz"]
INCH, KIP = 0.0254, 4448.2216152605


def assert_same(results, solved, length=1.0, force=1.0):
    """`results` are a document's, and `solved` the solver's in units of this size."""
    assert list(results) == list(solved)
    model = solved.model
    twins = np.isin(np.arange(len(model.nodes)), model.links.follower)
    for name, case in solved.items():
        moved = case.displacements * np.repeat([length, 1], 3)
        held = case.reactions * np.repeat([force, force * length], 3)
        # Loads that balance each other leave only round-off in the reactions.
        largest = np.abs(held).max() if np.abs(held).max() > 1e-9 * force else force
        for node in range(0, len(moved), len(moved) // 30 + 1):
            found = results[name].displacement(at(*model.nodes.positions[node] * length))
            count = 3 if twins[node] else 6
            assert found[:count] == pytest.approx(
                moved[node, :count], abs=1e-7 * np.abs(moved).max()
            )
        for node in model.supports.node[:30]:
            found = results[name].reaction(at(*model.nodes.positions[node] * length))
            assert found == pytest.approx(held[node], abs=1e-7 * largest)


def imported(doc, tmp_path, description, **units):
    path = tmp_path / "Ünï model.json"
    path.write_text(json.dumps(description))
    return api.import_model(doc, path, **units)


def assert_round_trip(analysis, tmp_path):
    results = api.solve(analysis)
    solved = solver.solve(solver.read_model(api.export_model(analysis, tmp_path / "model.json")))
    assert_same(results, solved)
    again = api.import_model(FreeCAD.newDocument(), tmp_path / "model.json")
    assert_same(api.solve(again), solved)
    return again


@pytest.fixture
def frame():
    """Everything that a frame can have, in inches and kips."""

    def member(nodes, section="W", **more):
        return {"nodes": list(nodes), "material": "steel", "section": section, **more}

    places = [(0, 0, 0), (0, 0, 120), (200, 0, 120), (200, 0, 0), (200, 150, 120), (200, 150, 0)]
    places += [
        (0, 150, 120),
        (0, 150, 0),
        (100, 0, 120),
        (100, 0, 160),
        (230, 75, 150),
        (-30, 0, 120),
    ]
    line = {"type": "line", "q": [0, 0.01, -0.1]}
    return {
        "format": 1,
        "units": {"length": "in", "force": "kip"},
        "nodes": dict(zip("abcdefghijkl", places, strict=True)),
        "materials": {"steel": {"E": 29000, "nu": 0.3, "G": 11000, "density": 7e-7, "alpha": 6e-6}},
        "sections": {
            "W": {"catalogue": "IPE 300"},
            "R": {"shape": "rectangle", "b": 4, "h": 8},
            "O": {"shape": "outline", "loops": [[[0, 0], [6, 0], [6, 1], [1, 1], [1, 8], [0, 8]]]},
            "P": {"A": 9, "Iy": 120, "Iz": 40, "J": 3, "Avy": 4, "Avz": 3, "angle": 12},
            "stiffer": {"shape": "circle", "d": 5, "J": 100},
        },
        "members": {
            "1": member("ab", roll=30, modifiers={"Iy": 0.5, "A": 0.8}),
            "2": member("bic", "R", release_end=["My"], springs_start={"My": 9e4, "Vz": 400}),
            "3": member("dc", "P", reference_point=[300, 80, 0]),
            "4": member("ce", "O"),
            "5": member("fe", "stiffer", offset_start=[0, 0, 6], eccentricity=[1, -4]),
            "6": member("eg"),
            "7": member("hg"),
            "8": member("gb", "R"),
            "9": member("ij", "R"),
            "10": member("cke", "R", release_start=["My"]),
            "11": member("ac", "R", kind="truss"),
            "12": member("db", "R", kind="truss"),
        },
        "hinges": ["g"],
        "masses": {"j": 0.01},
        "links": {"arm": {"nodes": ["b", "l"]}},
        "diaphragms": {"roof": {"nodes": ["c", "e", "g"]}},
        "supports": {
            "a": {"fixed": FIXED},
            "d": {"fixed": FIXED[:3], "springs": {"ry": 5e4}},
            "f": {"fixed": ["uy", "uz"], "springs": {"ux": 50}, "axes": [[1, 0, 1], [0, 1, 0]]},
            "h": {"fixed": FIXED},
        },
        "load_cases": {
            "weight": [{"type": "self_weight", "g": [0, 0, -386]}],
            "quake": [{"type": "self_weight", "g": [40, 12, 0]}],
            "nodal": [
                {"type": "nodal", "node": n, "force": [1, 2, -3], "moment": [4, 5, 6]}
                for n in "jjl"
            ],
            "points": [
                {"type": "point", "member": name, "at": 110, "force": [1, 1, -2], "axes": "local"}
                for name in ("2", "4", "10")
            ],
            "lines": [
                line | {"member": "2", "q_end": [0, 0, -0.3], "from": 20, "to": 170},
                line | {"member": "4", "m": [0.5, 0, 0], "axes": "local"},
                line | {"member": "10", "q_end": [0, 0, 0], "from": 30, "axes": "projected"},
            ],
            "heat": [
                {"type": "temperature", "member": n, "uniform": 30, "gradient_z": 2}
                for n in ("1", "10")
            ],
            "sinks": [{"type": "settlement", "node": "a", "uz": -0.5, "ry": 0.002}],
            "panel": [
                {"type": "panel", "outline": [places[n] for n in (1, 2, 4, 6)], "q": [0, 0, -1e-3]}
            ],
        },
        "combinations": {"all": {"weight": 1.2, "lines": 1.6, "sinks": 1}},
        "analysis": {"shear_deformation": True},
    }


@pytest.fixture
def shell():
    """Warped quadrilaterals, triangles and a beam, in millimetres and newtons."""
    nodes = {
        f"{i}{j}": [900 * i, 700 * j, 40 * i * j * (i < 3)] for i in range(4) for j in range(3)
    }
    cells = [
        [f"{i}{j}", f"{i + 1}{j}", f"{i + 1}{j + 1}", f"{i}{j + 1}"]
        for i in range(3)
        for j in (0, 1)
    ]
    cells[-1:] = [cells[-1][:3], [cells[-1][0], *cells[-1][2:]]]
    cells[0].reverse()
    nodes |= {f"4{j}": [3600, 700 * j, 0] for j in range(3)}
    plates = {
        f"p{n}": {"nodes": cell, "material": "C", "thickness": 120} for n, cell in enumerate(cells)
    }
    flat = {"material": "C", "thickness": 80, "group": "apron", "bed": [0, 0, 0.01]}
    for j in (0, 1):
        corners = [f"3{j}", f"4{j}", f"4{j + 1}", f"3{j + 1}"]
        plates[f"a{j}"] = flat | {"nodes": corners, "modifiers": {"bending": 0.5}}
    patch = [[2800, 100, 0], [3500, 100, 0], [3000, 1200, 0]]
    pressure = {"type": "pressure", "q": [0, 0, -0.005]}
    return {
        "units": {"length": "mm", "force": "N"},
        "nodes": nodes,
        "materials": {"C": {"grade": "C30/37"}},
        "sections": {"R": {"shape": "rectangle", "b": 200, "h": 300}},
        "members": {"edge": {"nodes": ["40", "41", "42"], "material": "C", "section": "R"}},
        "plates": plates,
        "supports": {f"0{j}": {"fixed": FIXED} for j in range(3)},
        "load_cases": {
            "local": [pressure | {"plates": ["p0", "p1", "p5"], "axes": "local"}],
            "water": [
                pressure | {"plates": ["apron"], "zero_at": [3000, 0, 0], "full_at": [3600, 100, 0]}
            ],
            "patch": [pressure | {"plates": ["apron"], "patch": patch}],
            "point": [{"type": "plate_point", "at": [3100, 300, 0], "force": [0, 0, -1e4]}],
            "line": [{"type": "plate_line", "from": patch[0], "to": patch[2], "q": [0, 0, -4]}],
            "heat": [{"type": "temperature", "plates": ["p2", "apron"], "gradient_z": 0.1}],
        },
    }


@pytest.mark.parametrize("name", ["portal_frame", "hinged_beam", "space_truss", "building"])
def test_an_example_gives_the_same_results_both_ways(doc, tmp_path, name):
    size = {"mesh_size": "1.5 m"} if name == "building" else {}
    assert_round_trip(EXAMPLES[name].build(doc, **size), tmp_path)


def test_line_hinges_and_arches_come_back(bench, tmp_path):
    near, far = bench.slab(3, 2, size="1 m"), bench.slab(2, 2, size="1 m", x=3)
    api.add_support(bench.analysis, [(near, "Edge4"), (far, "Edge2")], "fixed")
    api.add_line_hinge(bench.analysis, [(near, "Edge2")])
    arch = bench.shape(Part.Arc(at(0, 0, 0), at(2.5, 0, 1), at(5, 0, 0)).toShape())
    api.add_members(bench.analysis, [arch], bench.section, bench.material)
    api.add_line_load(bench.case, [arch], qz="-3 kN/m", qy="1 kN/m", axes="local")
    api.add_area_load(bench.case, [far], qz="-4 kPa")
    assert assert_round_trip(bench.analysis, tmp_path).Document.LineHinge


@pytest.mark.parametrize("most_editable", [300, 5])
def test_a_frame_in_other_units(doc, tmp_path, frame, monkeypatch, most_editable):
    monkeypatch.setattr(geometry, "_MOST_EDITABLE", most_editable)
    results = api.solve(imported(doc, tmp_path, frame))
    assert_same(results, solver.solve(solver.build_model(frame)), INCH, KIP)


def test_the_settings_of_second_order_come_along(doc, tmp_path, frame):
    frame["analysis"] = {
        "type": "second_order",
        "cases": ["all"],
        "tolerance": 1e-9,
        "imperfections": [
            {"type": "sway", "lean": [0.005, 0.002]},
            {"type": "bow", "members": ["1", "3"], "ratio": [0.002, 0.004], "cases": ["all"]},
        ],
    }
    results = api.solve(imported(doc, tmp_path, frame))
    assert_same(results, solver.solve(solver.build_model(frame)), INCH, KIP)


def test_plates_keep_their_elements(doc, tmp_path, shell, reopen):
    imported(doc, tmp_path, shell)
    results = api.solve(reopen(doc).Analysis)
    assert_same(results, solver.solve(solver.build_model(shell)), 1e-3)
    assert results.statistics.plates == 9


def test_a_plane_frame_comes_as_a_sketch_that_can_be_edited(portal, tmp_path):
    analysis = assert_round_trip(portal, tmp_path)
    document = analysis.Document
    assert document.Section.Profile == "rectangle"
    sketch = document.Sketch
    number = next(n for n, line in enumerate(sketch.Geometry) if line.EndPoint.isEqual(at(0, 5), 1))
    move = getattr(sketch, "moveGeometry", None) or sketch.movePoint
    move(number, 2, at(0, 6))
    wind = api.solve(analysis)["Wind and columns"].balance.loads[0]
    assert wind == pytest.approx(
        5e3 * math.dist(sketch.Geometry[number].StartPoint, at(0, 6)) / 1e3
    )


def test_a_file_without_units_needs_them_given(doc, tmp_path, frame):
    del frame["units"]
    frame["sections"]["W"] = frame["sections"]["R"]
    with pytest.raises(api.ModelError, match="no unit of length"):
        imported(doc, tmp_path, frame)
    results = api.solve(imported(doc, tmp_path, frame, length="in", force="kip"))
    assert results["nodal"].balance.loads[2] == exactly(-9 * KIP)


def test_what_a_drawing_cannot_show_is_refused_whole(doc, tmp_path, frame):
    frame["nodes"]["twin"] = frame["nodes"]["i"]
    frame["members"]["9"]["nodes"] = ["twin", "j"]
    with pytest.raises(api.ModelError, match=r"near \(2.54, 0, 3.048\) m it keeps apart"):
        imported(doc, tmp_path, frame)
    assert doc.Objects == []


def test_a_newer_file_is_refused_and_left_unharmed(doc, tmp_path, frame):
    frame["format"] = 2
    with pytest.raises(api.ModelError, match=r"newer .* Update"):
        imported(doc, tmp_path, frame)
    assert (json.loads(next(tmp_path.iterdir()).read_text())["format"], doc.Objects) == (2, [])


def test_a_failed_export_leaves_the_earlier_file(portal, tmp_path):
    path = api.export_model(portal, tmp_path / "portal.json")
    before = path.read_bytes()
    with pytest.raises(api.ModelError, match="cannot be written"):
        api.export_model(portal, tmp_path / "nowhere" / "portal.json")
    portal.Document.removeObject("Section")
    with pytest.raises(api.ModelError, match="has no section"):
        api.export_model(portal, path)
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (before, [path])
