"""The Monai valley experiment in ANUGA, on about 22,000 triangles that are finest at the shore and the gauges.

Usage: monai_anuga.py FOLDER, the folder of the laboratory's files. Prints the stepping time and the gauges as JSON.
"""
import json
import os
import sys
import time

import anuga
import numpy as np
from scipy.interpolate import RegularGridInterpolator

folder = sys.argv[1]
heights = np.loadtxt(os.path.join(folder, "Benchmark_2_Bathymetry.asc"), skiprows=6)[::-1].T
bed = RegularGridInterpolator([0.014 * np.arange(n) for n in heights.shape], heights, bounds_error=False, fill_value=None)
wave = np.loadtxt(os.path.join(folder, "Benchmark_2_input.txt"), skiprows=1)


def box(west, south, east, north):
    return [[west, south], [east, south], [east, north], [west, north]]


domain = anuga.create_domain_from_regions(
    box(0, 0, 5.488, 3.402),
    boundary_tags={"wall": [0, 1, 2], "wave": [3]},
    maximum_triangle_area=0.004,
    interior_regions=[(box(3.0, 0.9, 5.3, 2.5), 0.00036)],
)
domain.set_store(False)
domain.set_quantity("elevation", lambda x, y: bed(np.column_stack([x, y])), location="centroids")
domain.set_quantity("friction", 0.0025)
domain.set_quantity("stage", np.maximum(0, domain.quantities["elevation"].centroid_values), location="centroids")
level = anuga.Transmissive_n_momentum_zero_t_momentum_set_stage_boundary(domain, lambda t: float(np.interp(t, *wave.T)))
domain.set_boundary({"wall": anuga.Reflective_boundary(domain), "wave": level})
cells = [domain.get_triangle_containing_point([4.521, y]) for y in (1.196, 1.696, 2.196)]

times, levels = [], []
began = time.perf_counter()
for now in domain.evolve(yieldstep=0.05, finaltime=22.5):
    times.append(now)
    levels.append(domain.quantities["stage"].centroid_values[cells].tolist())
seconds = time.perf_counter() - began
print(json.dumps({"triangles": len(domain), "seconds": seconds, "time": times, "levels": levels}))
