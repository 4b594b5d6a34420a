"""The cube, pressed onto a rigid plane and then sheared to and fro, with GetFEM's basic contact brick and MUMPS.

Friction acts on the slip since the previous increment. Prints one JSON line, with the forces of every increment.

usage: getfem_history.py CELLS INCREMENTS [AUGMENTATION]
"""
import json
import resource
import sys
import time

import getfem as gf
import numpy as np

from getfem_cube import FRICTION, TOP, YOUNG, elastic_cube

LAST_T = 5


def top_displacement(space, t):
    """The same as shearCycle in problems.js."""
    shear = np.interp(t, [1, 2, 4, 5], [0, 0.012, -0.012, 0])
    press = np.interp(t, [0, 1], [0, -0.01])
    return np.tile([shear, 0, press], space.nbdof() // 3)


def contact_rows(space):
    """B_N and B_T for the nodes at z = 0, which may not move down."""
    firsts = 3 * np.flatnonzero(space.basic_dof_nodes()[2, ::3] < 1e-12)
    normal = gf.Spmat("empty", len(firsts), space.nbdof())
    tangent = gf.Spmat("empty", 2 * len(firsts), space.nbdof())
    for row, first in enumerate(firsts.tolist()):
        normal[row, first + 2] = -1.0
        tangent[2 * row, first] = 1.0
        tangent[2 * row + 1, first + 1] = 1.0
    return normal, tangent


def main(cells, increments, augmentation=YOUNG):
    increments = int(increments)
    start = time.process_time()
    model, space, _ = elastic_cube(int(cells))
    model.add_initialized_fem_data("top", space, top_displacement(space, 0))
    model.add_Dirichlet_condition_with_simplification("u", TOP, "top")
    normal, tangent = contact_rows(space)
    contacts = normal.size()[0]
    model.add_variable("normal", contacts)
    model.add_variable("tangent", 2 * contacts)
    for name, value in dict(r=float(augmentation), friction=FRICTION, gap=0, alpha=1, gamma=1).items():
        model.add_initialized_data(name, value)
    model.add_initialized_fem_data("previous", space, np.zeros(space.nbdof()))
    model.add_basic_contact_brick(
        "u", "normal", "tangent", "r", normal, tangent, "friction", "gap", "alpha", 1, "gamma", "previous")

    iterations = 0
    forces = []
    for k in range(1, increments + 1):
        model.set_variable("top", top_displacement(space, LAST_T * k / increments))
        # The brick adds this to u before it takes the slip.
        model.set_variable("previous", -model.variable("u"))
        steps, converged = model.solve("max_res", 1e-9, "max_iter", 50, "lsolver", "mumps")
        if not converged:
            sys.exit(f"GetFEM did not converge in increment {k}.")
        iterations += int(steps)
        forces.append([-model.variable("normal").sum(), model.variable("tangent")[::2].sum()])
    print(json.dumps({
        "peer": "getfem", "seconds": round(time.process_time() - start, 3), "iterations": iterations, "forces": forces,
        "peakMiB": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024}))


if __name__ == "__main__":
    main(*sys.argv[1:]) if len(sys.argv) > 2 else sys.exit(__doc__)
