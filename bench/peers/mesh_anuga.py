"""A hump of water runs up a beach in ANUGA, on a mesh and from a state that are given.

Usage: mesh_anuga.py FILE ALGORITHM, with FILE in JSON. Prints the steps, their time and the last depths as JSON.
"""
import json
import sys
import time

import anuga
import numpy as np

with open(sys.argv[1]) as file:
    given = json.load(file)
domain = anuga.Domain(np.column_stack([given["x"], given["y"]]), np.reshape(given["triangles"], (-1, 3)))
domain.set_flow_algorithm(sys.argv[2])
domain.set_store(False)
domain.set_quantity("elevation", given["bed"], location="centroids")
domain.set_quantity("stage", np.add(given["bed"], given["depth"]), location="centroids")
domain.set_quantity("friction", given["manning"])
domain.set_boundary({"exterior": anuga.Reflective_boundary(domain)})

# The first yield comes before any step, and holds the setting up.
evolution = domain.evolve(yieldstep=given["until"], finaltime=given["until"])
next(evolution)
began = time.perf_counter()
next(evolution)
seconds = time.perf_counter() - began
depth = domain.quantities["stage"].centroid_values - given["bed"]
print(json.dumps({"steps": domain.number_of_steps, "seconds": seconds, "depth": depth.tolist()}))
