"""Plate models for the tests."""

import numpy as np
from scipy.spatial.transform import Rotation

from structural_workbench.solver import build_model, solve
from structural_workbench.solver.plates import PlateFamily
from structural_workbench.solver.system import assembly

ALL = ["ux", "uy", "uz", "rx", "ry", "rz"]
TILT = Rotation.from_rotvec([0.4, -0.7, 0.5]).as_matrix()


class Sheet:
    """A mapped mesh of surface(r, s) over the unit square. Node (i, j) is named `i,j`."""

    def __init__(self, surface, nr, ns, *, triangles=False, jitter=0.0, E=1e7, nu=0.3, **plate):
        self.nr, self.ns = nr, ns
        random = np.random.default_rng(7)
        nodes, cells = {}, []
        for i in range(nr + 1):
            for j in range(ns + 1):
                dr, ds = jitter * random.uniform(-1, 1, 2) * [0 < i < nr, 0 < j < ns]
                if (2 * i, 2 * j) == (nr, ns):
                    dr = ds = 0
                nodes[f"{i},{j}"] = [float(x) for x in surface((i + dr) / nr, (j + ds) / ns)]
        for i in range(nr):
            for j in range(ns):
                a, b, c, d = f"{i},{j}", f"{i + 1},{j}", f"{i + 1},{j + 1}", f"{i},{j + 1}"
                split = (i + j) % 2 if triangles == "some" else triangles
                cells += [[a, b, c], [a, c, d]] if split else [[a, b, c, d]]
        plate = {"material": "M", "thickness": 0.1, **plate}
        self.description = {
            "format": 1,
            "nodes": nodes,
            "materials": {"M": {"E": E, "nu": nu, "density": 2.0, "alpha": 1e-5}},
            "plates": {str(k + 1): {"nodes": cell, **plate} for k, cell in enumerate(cells)},
            "supports": {},
            "load_cases": {"L": []},
        }
        self.nodes, self.plates = nodes, self.description["plates"]

    def line(self, i=None, j=None):
        if i is None:
            return [f"{k},{j}" for k in range(self.nr + 1)]
        return [f"{i},{k}" for k in range(self.ns + 1)]

    @property
    def boundary(self):
        return self.line(i=0) + self.line(i=self.nr) + self.line(j=0) + self.line(j=self.ns)

    def hold(self, nodes, freedoms=ALL):
        for node in nodes:
            fixed = self.description["supports"].setdefault(node, {"fixed": []})["fixed"]
            fixed += [freedom for freedom in freedoms if freedom not in fixed]
        return self

    def simply_support(self):
        self.hold(self.line(i=0) + self.line(i=self.nr), ["uz", "rx"])
        self.hold(self.line(j=0) + self.line(j=self.ns), ["uz", "ry"])
        return self.hold(["0,0"], ["ux", "uy"]).hold([f"{self.nr},0"], ["uy"])

    def load(self, kind, **fields):
        if kind in ("pressure", "temperature"):
            fields.setdefault("plates", list(self.plates))
        self.description["load_cases"]["L"].append({"type": kind, **fields})
        return self

    def spread(self, nodes, total):
        """A force shared evenly along a straight row of nodes, as nodal forces alone."""
        steps = np.linalg.norm(np.diff([self.nodes[node] for node in nodes], axis=0), axis=1)
        shares = (np.r_[steps, 0] + np.r_[0, steps]) / (2 * steps.sum())
        for node, share in zip(nodes, shares, strict=True):
            self.load("nodal", node=node, force=(share * np.array(total)).tolist())
        return self

    def line_load(self, start, end, q, **fields):
        return self.load("plate_line", **{"from": list(start), "to": list(end)}, q=q, **fields)

    def family(self):
        return PlateFamily(build_model(self.description))

    def solve(self):
        return solve(build_model(self.description))["L"]

    def moved(self, results, node):
        return results.displacements[list(self.nodes).index(node)]


def rectangle(width, height):
    return lambda r, s: (width * r, height * s, 0.0)


def distorted_patch(bends=True, thickness=0.1, **options):
    """A patch whose edge is moved to a constant strain and curvature: the sheet, the eight forces
    that go with those, and the displacements of all nodes."""
    sheet = Sheet(rectangle(3, 2), 5, 4, jitter=0.3, thickness=thickness, **options)
    if not bends:
        sheet.description["plane"] = "XY"
    (ex, ey, exy), (kx, ky, kxy) = [2e-4, -1e-4, 3e-4], np.array([3e-4, 1e-4, -2e-4]) * bends
    x, y, _ = np.array(list(sheet.nodes.values())).T
    w = kx * x * x / 2 + kxy * x * y + ky * y * y / 2
    slopes = kxy * x + ky * y, -kx * x - kxy * y
    moved = np.column_stack([ex * x + exy * y, exy * x + ey * y, w, *slopes, 0 * x])
    for node, values in zip(sheet.nodes, moved.tolist(), strict=True):
        if node in sheet.boundary:
            sheet.hold([node]).load("settlement", node=node, **dict(zip(ALL, values, strict=True)))
    law = 1e7 * thickness / 0.91 * np.array([[1, 0.3, 0], [0.3, 1, 0], [0, 0, 0.7]])
    return sheet, np.r_[law @ [ex, ey, exy], law @ [kx, ky, kxy] * thickness**2 / 12, 0, 0], moved


def assemble(family, blocks):
    return assembly.assemble(blocks, 6 * len(family.model.nodes))


def free_freedoms(model):
    free = np.ones((len(model.nodes), 6), dtype=bool)
    free[model.supports.node] = ~model.supports.fixed
    return free.ravel()


def resultant(family, loads):
    """The force, and the moment about the origin, of nodal loads."""
    arms = np.cross(family.model.nodes.positions, loads[:, :3])
    return np.r_[loads[:, :3].sum(axis=0), (loads[:, 3:] + arms).sum(axis=0)]
