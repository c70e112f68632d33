"""Fourth-order elastic waves in Devito, on the staggered grid and in the order of steps that Seiche uses.

Arguments: cells along a side, steps, "float32" or "float64". Prints the least seconds per step of three runs, and the kinetic energy.
"""
import json
import sys

import numpy as np
from devito import Buffer, Eq, Function, Grid, NODE, Operator, TimeFunction, configuration

size, steps, dtype = int(sys.argv[1]), int(sys.argv[2]), getattr(np, sys.argv[3])
SPACING, STEP = 10.0, 1e-3
configuration["log-level"] = "ERROR"

grid = Grid(shape=(size, size), extent=((size - 1) * SPACING,) * 2, dtype=dtype)
x, y = grid.dimensions
places = {"vx": x, "vy": y, "sxx": NODE, "syy": NODE, "sxy": (x, y)}
# One buffered level: each field is updated in place, which is Devito's fastest form of this scheme.
vx, vy, sxx, syy, sxy = (
    TimeFunction(name=name, grid=grid, space_order=4, time_order=1, staggered=place, save=Buffer(1))
    for name, place in places.items()
)

centres = (np.arange(size) + 0.5) / size
east, north = np.meshgrid(centres, centres, indexing="ij")
vp, vs, density = 4000 + 1000 * east * north, 2300 + 500 * east * north, 2500.0
mu_centre = density * vs**2
padded = np.pad(1 / mu_centre, ((0, 1), (0, 1)), mode="edge")
lam, mu, shear = (Function(name=name, grid=grid, staggered=place)
                  for name, place in (("lam", NODE), ("mu", NODE), ("shear", (x, y))))
lam.data[:] = density * vp**2 - 2 * mu_centre
mu.data[:] = mu_centre
shear.data[:] = 4 / (padded[:-1, :-1] + padded[1:, :-1] + padded[:-1, 1:] + padded[1:, 1:])

operator = Operator([
    Eq(sxx.forward, sxx + STEP * ((lam + 2 * mu) * vx.dx + lam * vy.dy)),
    Eq(syy.forward, syy + STEP * (lam * vx.dx + (lam + 2 * mu) * vy.dy)),
    Eq(sxy.forward, sxy + STEP * shear * (vx.dy + vy.dx)),
    Eq(vx.forward, vx + STEP / density * (sxx.forward.dx + sxy.forward.dy)),
    Eq(vy.forward, vy + STEP / density * (sxy.forward.dx + syy.forward.dy)),
], subs=grid.spacing_map)

seconds = np.inf
for _ in range(3):
    vx.data[:] = vy.data[:] = sxy.data[:] = 0
    sxx.data[0] = syy.data[0] = 1e6 * np.exp(-((east - 0.5) ** 2 + (north - 0.5) ** 2) / 0.01**2)
    seconds = min(seconds, sum(entry.time for entry in operator.apply(time_M=steps - 1).values()))
squares = sum(np.sum(np.asarray(v.data[0], dtype=np.float64) ** 2) for v in (vx, vy))
print(json.dumps({"seconds": seconds / steps, "kineticEnergy": density / 2 * squares * SPACING**2}))
