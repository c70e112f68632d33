"""The double gyre of gyre.f90 in NumPy: whole-array slices, with the work arrays kept between steps.

Usage: gyre_numpy.py n steps dt hyperviscosity. Prints the seconds spent stepping and the two energies.
"""
import sys
import time

import numpy as np

LENGTH, DEPTH, G, RHO = 3840e3, 500.0, 10.0, 1000.0
OMEGA = 2 * np.pi / 86400


def coriolis(n):
    """f on the rows of corners."""
    return OMEGA + OMEGA * np.sqrt(3) / 6.371e6 * LENGTH * (np.arange(n + 1) / n - 0.5)


def wind(n):
    """The wind's acceleration on the rows of cells."""
    angle = 2 * np.pi * ((np.arange(n) + 0.5) / n - 0.5)
    return 0.12 * (np.cos(angle) + 2 * np.sin(angle)) / (RHO * DEPTH)


def report(seconds, u, v, eta):
    """u has n + 1 columns and v has n + 1 rows."""
    speed2 = (u[:, :-1] ** 2 + u[:, 1:] ** 2 + v[:-1] ** 2 + v[1:] ** 2) / 2
    print(seconds, RHO / 2 * np.mean((DEPTH + eta) * speed2), RHO * G / 2 * np.mean(eta**2))


def no_slip(a, b):
    a[0], a[-1] = -a[1], -a[-2]
    b[:, 0], b[:, -1] = -b[:, 1], -b[:, -2]


def laplacian(a):
    return a[1:-1, :-2] + a[1:-1, 2:] + a[:-2, 1:-1] + a[2:, 1:-1] - 4 * a[1:-1, 1:-1]


def main(n, steps, dt, nu):
    rd = n / LENGTH
    f, push = coriolis(n)[:, None], wind(n)[:, None]
    # u and v have ghost values beyond the walls that they run along, and eta all round.
    shapes = [(n + 2, n + 1), (n + 1, n + 2), (n + 2, n + 2)]
    state, stage, total = ([np.zeros(shape) for shape in shapes] for _ in range(3))
    lu, lv = np.zeros(shapes[0]), np.zeros(shapes[1])

    def tendency(u, v, eta):
        no_slip(u, v)
        eta[:, 0], eta[:, -1] = eta[:, 1], eta[:, -2]
        eta[0], eta[-1] = eta[1], eta[-2]
        hu = DEPTH + 0.5 * (eta[:, :-1] + eta[:, 1:])
        flux_u = hu[1:-1] * u[1:-1]
        flux_v = (DEPTH + 0.5 * (eta[:-1, 1:-1] + eta[1:, 1:-1])) * v[:, 1:-1]
        u2, v2 = u[1:-1] ** 2, v[:, 1:-1] ** 2
        p = 0.25 * (u2[:, :-1] + u2[:, 1:] + v2[:-1] + v2[1:]) + G * eta[1:-1, 1:-1]
        q = (f + rd * (np.diff(v, axis=1) - np.diff(u, axis=0))) / (4 * (hu[:-1] + hu[1:]))
        lu[1:-1, 1:-1], lv[1:-1, 1:-1] = laplacian(u), laplacian(v)
        no_slip(lu, lv)
        sum_v, sum_u = flux_v[:-1] + flux_v[1:], flux_u[:, :-1] + flux_u[:, 1:]
        du = (q[:-1, 1:-1] + q[1:, 1:-1]) * (sum_v[:, :-1] + sum_v[:, 1:]) + push
        dv = -(q[1:-1, :-1] + q[1:-1, 1:]) * (sum_u[:-1] + sum_u[1:])
        du -= rd * np.diff(p, axis=1) + nu * rd**4 * laplacian(lu)
        dv -= rd * np.diff(p, axis=0) + nu * rd**4 * laplacian(lv)
        return du, dv, -rd * (np.diff(flux_u, axis=1) + np.diff(flux_v, axis=0))

    inner = np.s_[1:-1, 1:-1]
    began = time.perf_counter()
    for _ in range(steps):
        for number, (ahead, weight) in enumerate([(1 / 2, 1 / 6), (1 / 2, 1 / 3), (1, 1 / 3), (0, 1 / 6)]):
            for old, new, summed, slope in zip(state, stage, total, tendency(*(stage if number else state))):
                np.add((summed if number else old)[inner], weight * dt * slope, out=summed[inner])
                if ahead:
                    np.add(old[inner], ahead * dt * slope, out=new[inner])
        state, total = total, state
    report(time.perf_counter() - began, state[0][1:-1], state[1][:, 1:-1], state[2][inner])


if __name__ == "__main__":
    main(int(sys.argv[1]), int(sys.argv[2]), float(sys.argv[3]), float(sys.argv[4]))
