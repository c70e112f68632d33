"""Orders and stability limits by NodePy. Reads Butcher tableaux as JSON from its argument, and prints JSON."""
import json
import sys

import mpmath
import numpy
from nodepy import lm, rk

mpmath.mp.dps = 60
FAR = 1e4


def runge_kutta(method):
    """NodePy's own intervals. They are for polynomials, so an implicit method goes by its stability function."""
    order = int(method.__num__().order(tol=1e-11))
    if method.is_explicit():
        return [order, float(method.imaginary_stability_interval()), float(method.real_stability_interval())]
    top, bottom = ([exact(c) for c in p.coeffs] for p in method.stability_function())
    return [order] + limits(lambda z: [mpmath.polyval(bottom, z), -mpmath.polyval(top, z)])


def multistep(method):
    """NodePy has no intervals for these, so the roots of its polynomials are scanned at 60 digits."""
    pairs = [(exact(a), exact(b)) for a, b in zip(method.alpha[::-1], method.beta[::-1])]
    return [int(method.order())] + limits(lambda z: [a - z * b for a, b in pairs])


def exact(value):
    return mpmath.mpf(value.p) / value.q if hasattr(value, "q") else mpmath.mpf(float(value))


def limits(polynomial):
    def stable(z):
        coefficients = polynomial(z)
        roots = numpy.roots([complex(c) for c in coefficients])
        near = [root for root in roots if abs(abs(root) - 1) < 1e-6]
        if abs(z) < 0.05:
            near = [mpmath.findroot(lambda a: mpmath.polyval(coefficients, a), (root, root + 1e-12)) for root in near]
            return max(abs(roots)) < 1 + 1e-6 and all(abs(root) < 1 + mpmath.mpf(10) ** -40 for root in near)
        return max(abs(roots)) < 1 + 1e-12

    def reach(direction):
        inside, outside = 0, 1e-3
        while stable(mpmath.mpc(direction * outside)):
            inside, outside = outside, outside * 1.05
            if outside > FAR:
                return None
        for _ in range(40 if inside else 0):
            middle = (inside + outside) / 2
            inside, outside = (middle, outside) if stable(mpmath.mpc(direction * middle)) else (inside, middle)
        return inside

    return [reach(1j), reach(-1)]


named = {"Euler": "FE", "RK2": "Mid22", "SSPRK2": "SSP22", "SSPRK3": "SSP33", "RK4": "RK44", "SSPRK(10,4)": "SSP104",
         "backward Euler": "BE"}
own = {name: runge_kutta(rk.loadRKM(key)) for name, key in named.items()}
own["SSPRK(4,3)"] = runge_kutta(rk.SSPRK3(4))
own.update({f"AB{k}": multistep(lm.Adams_Bashforth(k)) for k in range(1, 7)})
own.update({f"AM{k + 1}": multistep(lm.Adams_Moulton(k)) for k in range(1, 5)})
own.update({f"BDF{k}": multistep(lm.backward_difference_formula(k)) for k in range(1, 7)})
own.update({"leapfrog": multistep(lm.Nystrom(2)), "Milne-Simpson": multistep(lm.Milne_Simpson(2))})


def from_tableau(a, b):
    import sympy

    rational = numpy.vectorize(lambda value: sympy.nsimplify(value, rational=True, tolerance=1e-14), otypes=[object])
    kind = rk.RungeKuttaMethod if any(a[k][k] for k in range(len(b))) else rk.ExplicitRungeKuttaMethod
    return runge_kutta(kind(rational(a), rational(b)))


given = {name: from_tableau(a, b) for name, (a, b) in json.loads(sys.argv[1]).items() if name not in own}
print(json.dumps({"own": own, "given": given}))
