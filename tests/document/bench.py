"""An analysis with one material, section and load case, and short ways to draw in metres."""

import FreeCAD
import Part
import pytest

from structural_workbench import api

E, NU, DENSITY, ALPHA = 200e9, 0.25, 8000.0, 1e-5
G = E / (2 * (1 + NU))
A, IY, IZ, J, AV = 0.01, 1e-4, 5e-5, 2e-5, 0.004
EA, EI = E * A, E * IY
GRAVITY = 9.80665


def at(x=0, y=0, z=0):
    return FreeCAD.Vector(x, y, z) * 1000


def exactly(value, margin=1e-9):
    return pytest.approx(value, rel=1e-7, abs=margin)


class Bench:
    def __init__(self, doc, **settings):
        self.doc = doc
        self.analysis = api.add_analysis(doc, **settings)
        self.material = api.add_material(
            self.analysis, "M", E="200 GPa", nu=NU, density="8000 kg/m^3", alpha="1e-5 1/K"
        )
        self.section = api.add_section(
            self.analysis, A="100 cm^2", Iy="1e4 cm^4", Iz="5e3 cm^4", J="2e3 cm^4", Avz="40 cm^2"
        )
        self.case = api.add_load_case(self.analysis, "L")

    def shape(self, shape):
        obj = self.doc.addObject("Part::Feature", "Shape")
        obj.Shape = shape
        return obj

    def line(self, start, end):
        return self.shape(Part.makeLine(at(*start), at(*end)))

    def face(self, *corners):
        return self.shape(Part.Face(Part.makePolygon([at(*c) for c in (*corners, corners[0])])))

    def member(self, start, end, section=None, **values):
        line = self.line(start, end)
        api.add_members(self.analysis, [line], section or self.section, self.material, **values)
        return line

    def support(self, place, fixed="fixed", **values):
        return api.add_support(self.analysis, [at(*place)], fixed, **values)

    def cantilever(self, length=4, **values):
        self.support((0, 0, 0))
        return self.member((0, 0, 0), (length, 0, 0), **values)

    def simple_beam(self, length=6, **values):
        self.support((0, 0, 0), ["ux", "uy", "uz", "rx"])
        self.support((length, 0, 0), ["uy", "uz"])
        return self.member((0, 0, 0), (length, 0, 0), **values)

    def clamped_beam(self, length=6, **values):
        self.support((length, 0, 0))
        return self.cantilever(length, **values)

    def slab(self, length, width, thickness="100 mm", size="250 mm", x=0, **values):
        """Its edges run anticlockwise: Edge1 along y = 0, Edge2 at the far x, Edge4 at the near."""
        face = self.face((x, 0), (x + length, 0), (x + length, width), (x, width))
        api.add_plate(self.analysis, [face], thickness, self.material, mesh_size=size, **values)
        return face

    def solve(self):
        return api.solve(self.analysis)["L"]
