"""Element matrices on their way into the global system."""

from dataclasses import dataclass

from structural_workbench.solver.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Block:
    """The matrices of like elements in global axes. Freedom f of node n has the number 6n + f."""

    freedoms: Ints  # elements × k
    matrices: Floats  # elements × k × k
