"""The double gyre of gyre.f90 in Devito: one operator holds all four stages and the time loop.

Usage: gyre_devito.py n steps dt hyperviscosity. Prints the seconds spent stepping and the two energies.
Walls are one-dimensional coefficients, so every loop covers the whole grid and Devito is free to fuse them.
"""
import sys
import time

import numpy as np
from devito import Eq, Function, Grid, Operator, TimeFunction, configuration
from gyre_numpy import DEPTH, G, LENGTH, coriolis, report, wind

configuration["log-level"] = "ERROR"
n, steps, dt, nu = int(sys.argv[1]), int(sys.argv[2]), float(sys.argv[3]), float(sys.argv[4])
rd = n / LENGTH

# Point (j, i) holds a cell, its west and south faces and its south-west corner. The last row and column are walls.
grid = Grid(shape=(n + 1, n + 1), dtype=np.float64)
y, x = grid.dimensions


def at(a, i=0, j=0):
    return a.subs({x: x + i * x.spacing, y: y + j * y.spacing}, simultaneous=True)


def profile(name, dimension, values):
    function = Function(name=name, dimensions=(dimension,), shape=(n + 1,), dtype=np.float64)
    function.data[:] = values
    return function


def arrays(*names):
    return [Function(name=name, grid=grid, space_order=1) for name in names]


index = np.arange(n + 1)
on_wall = (index == 0) | (index == n)
f, push = profile("f", y, coriolis(n)), profile("push", y, np.append(wind(n), 0))
open_x, open_y = (profile(f"open_{d.name}", d, ~on_wall) for d in (x, y))
wet_x, wet_y = (profile(f"wet_{d.name}", d, index < n) for d in (x, y))
# On a wall the shear counts twice, and so does the level of the one row of cells that touches it.
edge_x, edge_y = (profile(f"edge_{d.name}", d, 1.0 + on_wall) for d in (x, y))
centre_x, centre_y = (profile(f"centre_{d.name}", d, 4.0 + ((index == 0) | (index == n - 1))) for d in (x, y))

state = [TimeFunction(name=name, grid=grid, space_order=1) for name in ("u", "v", "eta")]
stages = [arrays("ua", "va", "ea"), arrays("ub", "vb", "eb")]
total = arrays("us", "vs", "es")
flux_u, flux_v, p, q, lu, lv = arrays("flux_u", "flux_v", "p", "q", "lu", "lv")
masks = [open_x * wet_y, open_y * wet_x, 1]


def laplacian(a, centre):
    return at(a, -1) + at(a, 1) + at(a, 0, -1) + at(a, 0, 1) - centre * a


equations = []
for number, (ahead, weight) in enumerate([(1 / 2, 1 / 6), (1 / 2, 1 / 3), (1, 1 / 3), (0, 1 / 6)]):
    u, v, eta = stages[(number - 1) % 2] if number else state
    level = 0.25 * edge_x * edge_y * (eta + at(eta, -1) + at(eta, 0, -1) + at(eta, -1, -1))
    equations += [
        Eq(flux_u, (DEPTH + 0.5 * (eta + at(eta, -1))) * u),
        Eq(flux_v, (DEPTH + 0.5 * (eta + at(eta, 0, -1))) * v),
        Eq(p, 0.25 * (u**2 + at(u, 1) ** 2 + v**2 + at(v, 0, 1) ** 2) + G * eta),
        Eq(q, (f + rd * edge_x * edge_y * (v - at(v, -1) - u + at(u, 0, -1))) / (DEPTH + level)),
        Eq(lu, masks[0] * laplacian(u, centre_y)),
        Eq(lv, masks[1] * laplacian(v, centre_x)),
    ]
    slopes = [
        0.125 * (q + at(q, 0, 1)) * (flux_v + at(flux_v, -1) + at(flux_v, 0, 1) + at(flux_v, -1, 1))
        - rd * (p - at(p, -1)) + push - nu * rd**4 * laplacian(lu, centre_y),
        -0.125 * (q + at(q, 1)) * (flux_u + at(flux_u, 1) + at(flux_u, 0, -1) + at(flux_u, 1, -1))
        - rd * (p - at(p, 0, -1)) - nu * rd**4 * laplacian(lv, centre_x),
        -rd * (at(flux_u, 1) - flux_u + at(flux_v, 0, 1) - flux_v),
    ]
    for old, new, summed, mask, slope in zip(state, stages[number % 2], total, masks, slopes):
        if ahead:
            equations.append(Eq(new, old + ahead * dt * mask * slope))
            equations.append(Eq(summed, (summed if number else old) + weight / ahead * (new - old)))
        else:
            equations.append(Eq(old.forward, summed + weight * dt * mask * slope))

operator = Operator([Eq(e.lhs, e.rhs, implicit_dims=grid.stepping_dim) for e in equations])
operator.apply(time_m=0, time_M=0)
seconds = []
# Devito takes seconds to start, so each call times several runs and reports the best.
for _ in range(5):
    for field in state:
        field.data[:] = 0
    began = time.perf_counter()
    summary = operator.apply(time_m=0, time_M=steps - 1)
    seconds.append(sum(entry.time for entry in summary.values()) or time.perf_counter() - began)
u, v, eta = (np.array(field.data[steps % 2]) for field in state)
report(min(seconds), u[:n], v[:, :n], eta[:n, :n])
