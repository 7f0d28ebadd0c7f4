"""Seeded space frames with every kind of member load, and changes that must not matter."""

import copy

import numpy as np
from scipy.spatial.transform import Rotation

from tests.solver.frames import FIXED, frame, line, member, nodal, point

NODES = 7


def vector(random, size=1.0):
    return (size * random.uniform(-1, 1, 3)).tolist()


def length_of(model, name):
    start, end = (model["nodes"][node] for node in model["members"][name]["nodes"])
    return float(np.linalg.norm(np.subtract(end, start)))


def random_frame(seed, axial_loads=True):
    """A rigid chain from a support keeps it stable, whatever the other members release."""
    random = np.random.default_rng(seed)
    pairs = [(n, n + 1) for n in range(1, NODES)] + [(1, 4), (2, 6), (3, 7), (1, 5)]
    extras = [
        {"release_start": ["My", "Mz"], "springs_end": {"My": 4e3, "Vy": 1e4}},
        {"release_end": ["Vz", "Mx"]},
        {"kind": "truss"},
        {"release_start": ["My"], "release_end": ["My"]},
    ]
    members = [
        member(*pair, reference_point=vector(random, 30), **fields)
        for pair, fields in zip(pairs, [{}] * (NODES - 1) + extras, strict=True)
    ]
    sprung = {"fixed": ["uz"], "springs": {"ux": 3e3}, "axes": [vector(random), vector(random)]}
    supports = {1: FIXED, NODES: FIXED, 4: sprung}
    positions = random.uniform(-3, 3, (NODES, 3))
    model = frame(positions, members, supports, section={"Avy": 2e-3, "Avz": 1e-3})
    model["analysis"] = {"shear_deformation": bool(seed % 2)}

    def local(size):
        return (np.array(vector(random, size)) * [axial_loads, 1, 1]).tolist()

    loads = model["load_cases"]["L"]
    loads += [nodal(n, vector(random, 200), vector(random, 10)) for n in range(2, NODES)]
    for name, entry in model["members"].items():
        a, b, c = np.sort(random.uniform(0, length_of(model, name), 3)).tolist()
        loads.append(line(local(20), name, (a, c), q_end=local(20), axes="local"))
        if entry.get("kind") != "truss":
            loads.append(point(b, local(30), vector(random, 10), name, axes="local"))
            loads.append(line(on=name, m=vector(random, 3), axes="local"))
            loads.append({"type": "temperature", "member": name, "uniform": 9, "gradient_z": 30})
    loads.append({"type": "settlement", "node": "4", "uz": 1e-3})
    return model


def rotated(model, rotation: Rotation, shift):
    model = copy.deepcopy(model)
    model["nodes"] = {n: (rotation.apply(p) + shift).tolist() for n, p in model["nodes"].items()}
    for entry in model["members"].values():
        entry["reference_point"] = (rotation.apply(entry["reference_point"]) + shift).tolist()
    model["supports"]["4"]["axes"] = rotation.apply(model["supports"]["4"]["axes"]).tolist()
    for load in model["load_cases"]["L"]:
        if load["type"] == "nodal":
            load["force"], load["moment"] = rotation.apply([load["force"], load["moment"]]).tolist()
    return model


def renumbered(model):
    return model | {table: dict(reversed(model[table].items())) for table in ("nodes", "members")}


def in_millimetres(model):
    """Forces stay in kN."""
    powers = {
        **dict.fromkeys(("nodes", "reference_point", "at", "from", "to", "moment", "uz", "My"), 1),
        **dict.fromkeys(("q", "q_end", "gradient_z", "ux", "Vy"), -1),
        **{"A": 2, "Avy": 2, "Avz": 2, "Iy": 4, "Iz": 4, "J": 4, "E": -2},
    }

    def scaled(content, power):
        if isinstance(content, dict):
            return {key: scaled(item, powers.get(key, power)) for key, item in content.items()}
        if isinstance(content, list):
            return [scaled(item, power) for item in content]
        return content * 1000.0**power if power and not isinstance(content, str) else content

    return scaled(model, 0)


def reversed_members(model):
    """Local z stays, so x and y change sign."""
    model = copy.deepcopy(model)
    other_end = {"start": "end", "end": "start"}
    for load in model["load_cases"]["L"]:
        length = length_of(model, load["member"]) if "member" in load else 0
        for field in ("force", "moment", "q", "q_end", "m"):
            if field in load and "member" in load:
                load[field] = (np.array(load[field]) * [-1, -1, 1]).tolist()
        if "at" in load:
            load["at"] = length - load["at"]
        if "from" in load:
            load["from"], load["to"] = length - load["to"], length - load["from"]
            load["q"], load["q_end"] = load["q_end"], load["q"]
    for name, entry in model["members"].items():
        swapped = {}
        for field, content in entry.items():
            stem, _, end = field.rpartition("_")
            swapped[f"{stem}_{other_end[end]}" if end in other_end else field] = content
        model["members"][name] = swapped | {"nodes": entry["nodes"][::-1]}
    return model


def split_beams(model, share=0.37):
    model = copy.deepcopy(model)
    for name, entry in model["members"].items():
        if entry.get("kind") != "truss":
            start, end = (np.array(model["nodes"][node]) for node in entry["nodes"])
            model["nodes"][f"in {name}"] = (start + share * (end - start)).tolist()
            entry["nodes"].insert(1, f"in {name}")
    return model


def loads_times(model, factor):
    return model | {"combinations": {"C": {"L": factor}}}
