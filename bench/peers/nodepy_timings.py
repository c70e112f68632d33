"""Times a limit and a stability region with NodePy, in milliseconds, and prints JSON."""
import json
import timeit

import numpy
from nodepy import lm, rk


def region():
    """The largest root at each point, from all the companion matrices in one call."""
    rho, sigma = (numpy.array(p.coeffs, dtype=float) for p in lm.Adams_Bashforth(3).characteristic_polynomials())
    z = (numpy.linspace(-1, 0.5, 300) + 1j * numpy.linspace(-1, 1, 300)[:, None]).ravel()
    companions = numpy.zeros((z.size, 3, 3), dtype=complex)
    companions[:, 0] = z[:, None] * sigma[-3:] - rho[1:]
    companions[:, 1, 0] = companions[:, 2, 1] = 1
    return abs(numpy.linalg.eigvals(companions)).max(axis=1)


def best(action):
    return 1000 * min(timeit.repeat(action, number=1, repeat=3))


rk4 = rk.loadRKM("RK44")
print(json.dumps({
    "rk4": float(rk4.imaginary_stability_interval()),
    "limit": best(rk4.imaginary_stability_interval),
    "stable": int((region() <= 1).sum()),
    "region": best(region),
}))
