"""Small models with known answers, and independent readers of each format."""

import csv
import re
import subprocess
from html.parser import HTMLParser

from structural_workbench import solver

NAMES = ("Čvor <script>", "$a^$", "=1+1")
UNITS = {"length": "m", "force": "kN"}
EI = 2e8 * 1e-4
PINNED, FIXED = {"fixed": ["ux", "uy", "uz"]}, {"fixed": ["ux", "uy", "uz", "rx", "ry", "rz"]}


def solved(description):
    return solver.solve(solver.build_model(description))


def frame(nodes, members, supports, load_cases, **more):
    """Members are pairs of nodes, with any further fields as a third entry."""
    return {
        "format": 1,
        "units": UNITS,
        "plane": "XZ",
        "nodes": nodes,
        "materials": {"M": {"E": 2e8, "nu": 0.3, "density": 7.85}},
        "sections": {"S": {"A": 0.01, "Iy": 1e-4, "Iz": 1e-4, "J": 1e-4, "Iw": 1e-6}},
        "members": {
            name: {"nodes": [start, end], "material": "M", "section": "S", **dict(*fields)}
            for name, (start, end, *fields) in members.items()
        },
        "supports": supports,
        "load_cases": load_cases,
    } | more


def beam(node="A", member="1", case="G", **more):
    """Simply supported over 6 m. Its 10 kN/m give 45 kN·m, 30 kN and 8.4375 mm."""
    loads = {
        case: [{"type": "line", "member": member, "q": [0, 0, -10]}],
        "Q": [{"type": "point", "member": member, "at": 2, "force": [0, 0, 9]}],
    }
    nodes = {node: [0, 0, 0], "B": [6, 0, 0]}
    return frame(
        nodes, {member: (node, "B")}, {node: PINNED, "B": {"fixed": ["uz"]}}, loads, **more
    )


def portal(kind="linear"):
    """Žugić, Brčić and Gopčević (2016): 28.73 kN·m at the base, and 41.44 in second order."""
    nodes = {"1": [0, 0, 0], "2": [0, 0, 5], "3": [7, 0, 5], "4": [7, 0, 0]}
    members = {"1": ("1", "2"), "2": ("2", "3", {"section": "B"}), "3": ("3", "4")}
    loads = [{"type": "nodal", "node": node, "force": [0, 0, -6000]} for node in "23"]
    loads.append({"type": "line", "member": "1", "q": [5, 0, 0]})
    return frame(
        nodes,
        members,
        {"1": FIXED, "4": FIXED},
        {"L": loads},
        materials={"M": {"E": 3e7, "nu": 0.2}},
        sections={
            n: {"shape": "rectangle", "b": 0.25, "h": h} for n, h in (("S", 0.4), ("B", 0.5))
        },
        analysis={"type": kind},
    )


def pdf_text(path, *flags):
    done = subprocess.run(["pdftotext", *flags, path, "-"], capture_output=True, check=True)
    assert not done.stderr
    return done.stdout.decode()


def pdf_words(path):
    """For each page: its width and height, and each word's box and text."""
    for page in pdf_text(path, "-bbox").split("<page ")[1:]:
        size = [float(part) for part in re.findall(r'"([\d.]+)"', page)[:2]]
        found = re.findall(r'xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)<', page)
        yield size, [[float(part) for part in word[:4]] for word in found], [w[4] for w in found]


def csv_rows(path, delimiter=","):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, delimiter=delimiter))


class WebPage(HTMLParser):
    """Its `tags`, `attributes`, `text`, and the rows of its `tables` by their class."""

    def __init__(self, path):
        super().__init__()
        self.tags, self.attributes, self.text, self.tables = set(), [], "", {}
        self._rows, self._in_cell = [], False
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes += attributes
        if tag == "table":
            self._rows = self.tables.setdefault(dict(attributes)["class"], [])
        elif tag == "tr":
            self._rows.append([])
        elif tag in ("td", "th"):
            self._rows[-1].append("")
            self._in_cell = True

    def handle_endtag(self, tag):
        self._in_cell &= tag not in ("td", "th")

    def handle_data(self, data):
        self.text += f" {data}"
        if self._in_cell:
            self._rows[-1][-1] += data
