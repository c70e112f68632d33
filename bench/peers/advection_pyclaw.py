"""A square carried across a periodic box by PyClaw's Fortran kernels: MC limiter, split by dimension.

Usage: advection_pyclaw.py SIZE STEPS. Prints the best of three timings, and the variance at the end.
"""
import json
import os
import sys
import tempfile
import time

# PyClaw opens a log file in the current folder as it is imported.
scratch = tempfile.TemporaryDirectory()
os.chdir(scratch.name)

from clawpack import pyclaw, riemann  # noqa: E402

size, steps = map(int, sys.argv[1:3])


def trial():
    solver = pyclaw.ClawSolver2D(riemann.advection_2D)
    solver.dimensional_split = True
    solver.limiters = pyclaw.limiters.tvd.MC
    solver.all_bcs = pyclaw.BC.periodic
    solver.dt_variable = False
    solver.dt_initial = solver.dt = 0.8 / size
    domain = pyclaw.Domain([0.0, 0.0], [1.0, 1.0], [size, size])
    state = pyclaw.State(domain, 1)
    state.problem_data.update(u=1.0, v=0.5)
    x, y = state.grid.p_centers
    state.q[0] = (abs(x - 0.5) < 0.25) * (abs(y - 0.5) < 0.25) * (1 + x * y)
    solution = pyclaw.Solution(state, domain)
    solver.setup(solution)
    began = time.perf_counter()
    for _ in range(steps):
        solver.step(solution, take_one_step=True, tstart=0.0, tend=None)
    return time.perf_counter() - began, float((state.q[0] ** 2).mean())


seconds, variance = min(trial() for _ in range(3))
print(json.dumps({"seconds": seconds, "variance": variance}))
