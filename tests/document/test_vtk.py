"""The VTK grid, read back from the bytes of its file."""

import base64
from xml.etree import ElementTree

import numpy as np

from structural_workbench import api
from structural_workbench.report import vtk
from tests.document.bench import at, exactly

TYPES = {"Float64": "<f8", "Int64": "<i8", "UInt8": "u1"}


def arrays_of(results):
    content = vtk.vtu_bytes(vtk.result_grid(results.model, results.raw))
    return {
        one.get("Name"): np.frombuffer(base64.b64decode(one.text)[8:], TYPES[one.get("type")])
        for one in ElementTree.fromstring(content).iter("DataArray")
    }


def test_each_case_keeps_both_sides_of_its_jumps(bench):
    beam = bench.simple_beam()
    api.add_point_load(bench.case, [beam], fz="-6 kN", at="1.1 m")
    api.add_point_load(api.add_load_case(bench.analysis, 'Č "<'), [beam], fz="-6 kN", at="4.3 m")
    arrays = arrays_of(api.solve(bench.analysis))
    x = arrays["Points"][::3]
    assert arrays["L: Member Vz"][np.isclose(x, 1.1)] == exactly([4900, -1100])
    assert arrays['Č "<: Member Vz'][np.isclose(x, 4.3)] == exactly([1700, -4300])
    assert np.diff(x[arrays["connectivity"].reshape(-1, 2)]).sum() == exactly(6)


def test_plates_share_points_except_where_their_values_jump(bench):
    api.update(bench.material, nu=0)
    thick, thin = bench.slab(2, 1, "200 mm", "1 m"), bench.slab(2, 1, "100 mm", "1 m", x=2)
    api.add_support(bench.analysis, [(thick, "Edge4")], "fixed")
    api.add_line_load(bench.case, [(thin, "Edge2")], qx="100 kN/m")
    arrays = arrays_of(api.solve(bench.analysis))
    points = arrays["Points"].reshape(-1, 3)
    assert (len(points), arrays["types"].tolist()) == (12, [9] * 4)
    at_step = (points == list(at(2) / 1000)).all(axis=1)
    assert sorted(arrays["Plate sigma_x_top"][at_step]) == exactly([5e5, 1e6])
