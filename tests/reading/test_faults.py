"""Bad input: every fault at once, each with its object and a remedy."""

import functools
import json
import math
import operator

import numpy as np
import pytest

from structural_workbench.solver import ModelError, build_model, read_model
from tests.reading.samples import cantilever, refusal, table, written

REMOVED = object()

# The place, the value put there, the object that is named, the cause and the remedy.
INDEPENDENT = [
    ("members/AB/material", "stel", "member AB", "material stel", "Did you mean 'steel'?"),
    ("members/DA/nodes/1", "Z", "member DA", "node Z", "Define it"),
    ("members/BE/nodes/1", "B", "member BE", "zero length", "Move one"),
    ("members/bB/relase_end", ["My"], "member bB", "'relase_end' is unknown", "'release_end'?"),
    ("members/cC/kind", "girder", "member cC", "'girder'", "Choose from: beam"),
    ("members/dD/section", REMOVED, "member dD", "section is missing", "Add it"),
    ("materials/steel/E", 0, "material steel", "E is 0", "Give a positive number"),
    ("materials/concrete/grade", "C31/37", "material concrete", "unknown", "C30/37"),
    ("materials/concrete/alfa", 1e-5, "material concrete", "'alfa'", "alpha"),
    ("sections/leg/hh", 1, "section leg", "'hh' is unknown", "Choose from"),
    ("sections/leg/b", -1, "section leg", "b (width) is -1", "above zero"),
    ("sections/rod/catalogue", "IPE 310", "section rod", "not in the catalogue", "IPE 300"),
    ("sections/beam/A", -1, "section beam", "A is -1", "Give a positive number"),
    ("nodes/F/2", math.nan, "node F", "NaN", "Give a finite number"),
    ("plates/1/thickness", math.inf, "plate 1", "too large", "Give a finite number"),
    ("plates/2/nodes/2", "B", "plate 2", "a node twice", "Give three nodes"),
    ("supports/b/springs/ux", 5, "support at node b", "both fixed and sprung", "Choose one"),
    ("supports/c/axes/1", [2, 2, 0], "support at node c", "parallel", "Give an x and a y"),
    ("supports/x", {"fixed": ["ux"]}, "support at node x", "does not exist", "Define it"),
    ("masses/F", -1, "mass at node F", "is -1", "Give 0 or more"),
    ("load_cases/Q/1/at", 4.5, "load case Q", "past the end of member AB", "Give a distance"),
    ("load_cases/Q/2/to", 3.1, "load case Q", "past the end of member BC", "Give a distance"),
    ("load_cases/Q/0/type", "nodel", "load case Q", "'nodel'", "Choose from: nodal"),
    ("load_cases/G/2/node", "E", "load case G", "not held in uz", "Hold it"),
    ("load_cases/G/1/q", [0, 0, -2, 5], "load case G", "4 values", "decimal comma"),
    ("combinations/ULS/W", 1.5, "combination ULS", "load case W", "Define it"),
    ("analysis/modes", 2.5, "analysis", "is 2.5", "Give a whole number"),
    ("suports", {}, "the model", "'suports' is unknown", "'supports'?"),
]
ALONE = [
    ("sections/beam/Iw", REMOVED, "section beam", "member CD is thin-walled", "Give the warping"),
    ("sections/beam/J", REMOVED, "section beam", "J must be positive", "truss bar"),
    ("sections/leg/shape", REMOVED, "section leg", "b, h but no shape", "Add a shape"),
    ("sections/leg/b", 10**400, "section leg", "too large", "Give a finite number"),
    ("sections/leg/b", "1,250", "section leg", "decimals or thousands", "Use a decimal point"),
    ("units/force", "tf", "material concrete", "force unit 'tf' is unknown", "use one of N, kN"),
    ("units/force", "mN", "material concrete", "force unit 'mN' is unknown", "use one of N, kN"),
    ("units/force", REMOVED, "material concrete", "force unit is missing", "use one of N, kN"),
    ("members/cC/offset_end/2", -3, "member cC", "no length", "Shorten them"),
    ("members/cC/offset_end/0", 1e40, "member cC", "larger than the model", "Check its unit"),
    ("members/BC/sag", 0.1, "member BC", "is for cables", "Remove it"),
    ("members/bB/reference_point", [4, 0, 9], "member bB", "on its axis", "Move it"),
    ("load_cases/Q/1/at", -0.1, "load case Q", "past the end", "Give a distance"),
    ("load_cases/Q/2/from", 2.5, "load case Q", "from is not less", "nearer distance first"),
    ("combinations/G", {"Q": 1}, "combination G", "same name", "Rename one"),
]


def spoilt(faults):
    model = table()
    for place, value, *_ in faults:
        *way, last = (
            int(k) if k.isdigit() and i > 1 else k for i, k in enumerate(place.split("/"))
        )
        holder = functools.reduce(operator.getitem, way, model)
        if value is REMOVED:
            del holder[last]
        else:
            holder[last] = value
    return model


def names(finding, owner, cause, remedy):
    message = finding.message
    named = message.startswith(owner) and f"{finding.kind} {finding.name}".strip() == owner
    return named and cause in message and remedy in message


@pytest.mark.parametrize("fault", INDEPENDENT + ALONE, ids=lambda fault: fault[0])
def test_one_fault_gives_one_finding_with_its_object_and_remedy(fault):
    (finding,) = refusal(spoilt([fault])).findings
    assert names(finding, *fault[2:]), finding.message


def test_all_faults_come_at_once_with_the_duplicate_keys_of_the_file(tmp_path):
    text = json.dumps(spoilt(INDEPENDENT))
    text = text.replace('"nodes": {', '"nodes": {"a": [9, 9, 9], ', 1)
    text = text.replace('"roll": 30', '"roll": 30, "roll": 60')
    (tmp_path / "model.json").write_text(text)
    with pytest.raises(ModelError) as caught:
        read_model(tmp_path / "model.json")
    expected = [fault[2:] for fault in INDEPENDENT]
    expected += [("node a", "duplicate", "Rename"), ("member aA", "'roll' is a dup", "remove one")]
    for fault in expected:
        assert any(names(finding, *fault) for finding in caught.value.findings), fault
    assert len(caught.value.findings) == len(expected)


def test_a_key_repeated_in_another_letter_case_is_a_duplicate():
    model = table()
    model["materials"]["steel"]["e"] = 1
    assert "material steel: E is a duplicate key" in str(refusal(model))


def test_a_flood_of_faults_is_cut_short():
    model = cantilever()
    model["nodes"] |= {str(number): "here" for number in range(1000)}
    findings = refusal(model).findings
    assert (len(findings), findings[-1].message) == (201, "Checking stopped after 200 faults.")


@pytest.mark.parametrize("stated", [{"format": 2}, {"Format": "2"}])
def test_a_newer_format_gets_one_message_and_its_file_is_unharmed(tmp_path, stated):
    path = written(tmp_path, {**stated, "nodes": {}, "solids": {}})
    before = path.read_bytes()
    with pytest.raises(ModelError, match=r"format 2 is newer.*Update") as caught:
        read_model(path)
    assert len(caught.value.findings) == 1
    assert path.read_bytes() == before


def test_a_plate_that_a_load_names_twice_is_loaded_once():
    model = table()
    model["load_cases"] = {
        "G": [
            {"type": "pressure", "plates": ["1", "slab", "1"], "q": [0, 0, -1]},
            {"type": "pressure", "plates": ["2", "slab"], "q": [0, 0, -2]},
        ]
    }
    del model["combinations"]
    pressures = build_model(model).loads.pressures
    pairs = np.column_stack([pressures.plate, pressures.values[:, 2]])
    assert pairs.tolist() == [[0, -1], [0, -2], [1, -2]]
