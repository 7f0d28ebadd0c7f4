"""The usual obstacle course for shells. Each returns our displacement over the accepted one.

Dimensions and accepted values are those of MacNeal and Harder (1985) and Belytschko and others
(1985), quoted from memory.
"""

from functools import partial

import numpy as np

from tests.plates.models import Sheet


def straight_beam(form, direction, **options):
    def surface(r, s):
        i = round(6 * r)
        lean = {"rectangles": 0, "parallelograms": 1, "trapezoids": (-1) ** i}[form]
        return 6 * r + 0.2 * (s - 0.5) * lean * (0 < i < 6), 0.2 * s, 0

    sheet = Sheet(surface, 6, 1, **options)
    sheet.hold(sheet.line(i=0)).spread(sheet.line(i=6), np.eye(3)[direction])
    return sheet.moved(sheet.solve(), "6,0")[direction] / (3e-5, 0.1081, 0.4321)[direction]


def curved_beam(direction, count=6, **options):
    def surface(r, s):
        radius, angle = 4.32 - 0.2 * s, r * np.pi / 2
        return radius * np.cos(angle), radius * np.sin(angle), 0

    sheet = Sheet(surface, count, 1, nu=0.25, **options)
    sheet.hold(sheet.line(i=0)).spread(sheet.line(i=count), np.eye(3)[direction])
    accepted = {1: 0.08734, 2: 0.5022}[direction]
    return sheet.moved(sheet.solve(), f"{count},0")[direction] / accepted


def twisted_beam(direction, thickness=0.32, **options):
    def surface(r, s):
        across, angle = 1.1 * (s - 0.5), r * np.pi / 2
        return 12 * r, across * np.cos(angle), across * np.sin(angle)

    sheet = Sheet(surface, 12, 2, E=29e6, nu=0.22, thickness=thickness, **options)
    sheet.hold(sheet.line(i=0)).spread(sheet.line(i=12), np.eye(3)[direction])
    accepted = {0.32: (1.754e-3, 5.424e-3), 0.0032: (1294, 5256)}[thickness][direction - 1]
    return sheet.moved(sheet.solve(), "12,1")[direction] / accepted


def hemisphere(count, thickness=0.04, **options):
    def surface(r, s):
        around, up = r * np.pi / 2, s * np.radians(72)
        return 10 * np.cos(up) * np.cos(around), 10 * np.cos(up) * np.sin(around), 10 * np.sin(up)

    sheet = Sheet(surface, count, count, E=6.825e7, thickness=thickness, **options)
    sheet.hold(sheet.line(i=0), ["uy", "rx", "rz"]).hold(sheet.line(i=count), ["ux", "ry", "rz"])
    sheet.hold(["0,0"], ["uz"]).load("nodal", node="0,0", force=[1, 0, 0])
    sheet.load("nodal", node=f"{count},0", force=[0, -1, 0])
    return sheet.moved(sheet.solve(), "0,0")[0] / (0.094 * (0.04 / thickness) ** 3)


def barrel(length, radius, degrees, count, **options):
    def surface(r, s):
        angle = s * np.radians(degrees)
        return length * r, radius * np.sin(angle), radius * np.cos(angle)

    sheet = Sheet(surface, count, count, **options)
    sheet.hold(sheet.line(i=0), ["ux", "ry", "rz"]).hold(sheet.line(j=0), ["uy", "rx", "rz"])
    return sheet.hold(sheet.line(i=count), ["uy", "uz", "rx"])


def scordelis_lo_roof(count, **options):
    sheet = barrel(25, 25, 40, count, E=4.32e8, nu=0.0, thickness=0.25, **options)
    sheet.load("pressure", q=[0, 0, -90])
    return sheet.moved(sheet.solve(), f"0,{count}")[2] / -0.3024


def pinched_cylinder(count, **options):
    sheet = barrel(300, 300, 90, count, E=3e6, thickness=3.0, **options)
    sheet.hold(sheet.line(j=count), ["uz", "rx", "ry"])
    sheet.load("nodal", node="0,0", force=[0, 0, -0.25])
    return sheet.moved(sheet.solve(), "0,0")[2] / -1.8248e-5


def cook_membrane(count, **options):
    def surface(r, s):
        return 48 * r, 44 * r + s * (44 - 28 * r), 0

    sheet = Sheet(surface, count, count, E=1.0, nu=1 / 3, thickness=1.0, **options)
    sheet.hold(sheet.line(i=0)).spread(sheet.line(i=count), [0, 1, 0])
    return sheet.moved(sheet.solve(), f"{count},{count // 2}")[1] / 23.97


def print_table():
    """The table of accuracy in docs/plates.md."""
    rows = {
        f"Straight beam of {form}, {name}": partial(straight_beam, form, direction)
        for form in ("rectangles", "trapezoids")
        for direction, name in ((1, "in plane"), (2, "out of plane"))
    }
    rows |= {
        "Curved beam, in plane": partial(curved_beam, 1),
        "Curved beam, out of plane": partial(curved_beam, 2),
        "Twisted beam, in plane": partial(twisted_beam, 2),
        "Twisted beam, out of plane": partial(twisted_beam, 1),
        "Hemisphere, 16 × 16": partial(hemisphere, 16),
        "Scordelis–Lo roof, 8 × 8": partial(scordelis_lo_roof, 8),
        "Pinched cylinder, 16 × 16": partial(pinched_cylinder, 16),
        "Cook's panel, 4 × 4": partial(cook_membrane, 4),
    }
    for name, problem in rows.items():
        print(f"| {name} | {problem():.3f} | {problem(triangles=True):.3f} |")


if __name__ == "__main__":
    print_table()
