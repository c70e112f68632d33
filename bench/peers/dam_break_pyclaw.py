"""A radial dam break in PyClaw, with its Fortran Roe solver, the MC limiter and dimensional splitting.

Usage: dam_break_pyclaw.py CELLS SECONDS. Prints the steps, the stepping time and some depths as JSON.
"""
import json
import os
import sys
import tempfile
import time

# PyClaw opens a log in the working folder as soon as it is imported.
folder = tempfile.TemporaryDirectory()
os.chdir(folder.name)

import numpy as np
from clawpack import pyclaw, riemann

cells, until = int(sys.argv[1]), float(sys.argv[2])
solver = pyclaw.ClawSolver2D(riemann.shallow_roe_with_efix_2D)
solver.limiters = pyclaw.limiters.tvd.MC
solver.dimensional_split = True
solver.all_bcs = pyclaw.BC.wall
solver.dt_initial = 0.9 * (5 / cells) / np.sqrt(2 * 9.81)

domain = pyclaw.Domain([pyclaw.Dimension(-2.5, 2.5, cells, name=name) for name in "xy"])
state = pyclaw.State(domain, 3)
state.problem_data["grav"] = 9.81
x, y = state.p_centers
state.q[0] = np.where(np.hypot(x, y) < 0.5, 2.0, 1.0)
state.q[1:] = 0
solution = pyclaw.Solution(state, domain)
solver.setup(solution)
solver.dt = solver.dt_initial

began = time.perf_counter()
solver.evolve_to_time(solution, until)
seconds = time.perf_counter() - began
print(json.dumps({"steps": solver.status["numsteps"], "seconds": seconds, "row": state.q[0, :, cells // 2].tolist()}))
