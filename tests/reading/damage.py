"""Seeded ways to damage a file's bytes or its JSON."""

import copy
import math

ODD_VALUES = [
    *(None, True, "", " ", "x", "1,5", "é\0", [], {}, [[]], [None], {"": {}}, [0, 0, 0], [1, 0]),
    *(0, -1, 1, 2, 0.5, 1e-300, 1e-30, 1e-9, 1e9, 1e30, 1e59, -1e59, 1e300, 10**400),
    *(math.nan, math.inf),
]
WORDS = ["cable", "tie", "strut", "truss", "thin_walled", "plane_stress", "projected", "XY", "box"]


def places(value):
    """Every list or dictionary with each of its keys."""
    if isinstance(value, dict | list):
        for key in list(value) if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from places(value[key])


def damaged_json(content, random):
    content = copy.deepcopy(content)
    for _ in range(random.choice([1, 1, 2, 3])):
        everywhere = list(places(content))
        holder, key = random.choice(everywhere)
        old, roll = holder[key], random.random()
        if roll < 0.15:
            del holder[key]
        elif roll < 0.4:
            holder[key] = copy.deepcopy(random.choice(ODD_VALUES))
        elif isinstance(old, int | float) and abs(old) < 1e100:
            holder[key] = (old or 1) * random.choice([0, -1, 0.5, 3, 1e-40, 1e-9, 1e9, 1e40])
        elif isinstance(holder, dict) and "section" in holder:
            holder["kind"] = random.choice(WORDS)
        else:
            # A value of the same type often passes the reader, and so reaches the solver.
            alike = [other[k] for other, k in everywhere if type(other[k]) is type(old)]
            holder[key] = copy.deepcopy(random.choice(alike + WORDS[:2]))
    return content


def damaged_bytes(data, random):
    data = bytearray(data)
    for _ in range(random.choice([1, 1, 2, 8])):
        # An archive keeps its directory at the end.
        start = random.randrange(random.choice([0, len(data) * 9 // 10]), len(data) + 1)
        end = start + random.choice([0, 1, 1, 4, 50, len(data)])
        data[start:end] = random.choice(
            [b"", random.randbytes(1), random.randbytes(4), b"\xff" * 4, data[:start][-30:]]
        )
    return bytes(data)
