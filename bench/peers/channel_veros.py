"""The benchmark's channel in Veros, on one core: channel_veros.py BACKEND NX NY NZ STEPS DT.

Prints the seconds that a step takes at best, and the kinetic energy in J/m2 after all the steps.
"""
import os
import sys
import time

if hasattr(os, "sched_setaffinity"):
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})

from veros import runtime_settings

backend, (nx, ny, nz, steps), dt = sys.argv[1], map(int, sys.argv[2:6]), float(sys.argv[6])
runtime_settings.update(backend=backend, device="cpu", loglevel="error", diskless_mode=True)

import numpy
from veros import VerosSetup, veros_routine
from veros.core.operators import at, update
from veros.core.operators import numpy as npx

CELL, DEPTH = 10e3, 2000.0


class Channel(VerosSetup):
    @veros_routine
    def set_parameter(self, state):
        state.settings.update(
            identifier="channel", nx=nx, ny=ny, nz=nz, dt_mom=dt, dt_tracer=dt, runlen=0.0,
            x_origin=CELL, y_origin=CELL, coord_degree=False, enable_cyclic_x=True, eq_of_state_type=1,
            enable_hor_friction=True, A_h=200.0, enable_hor_diffusion=True, K_h=50.0,
            enable_implicit_vert_friction=True, kappaM_0=1e-3, kappaH_0=1e-5, enable_conserve_energy=False,
        )

    @veros_routine
    def set_grid(self, state):
        vs = state.variables
        vs.dxt = update(vs.dxt, at[...], CELL)
        vs.dyt = update(vs.dyt, at[...], CELL)
        vs.dzt = update(vs.dzt, at[...], DEPTH / nz)

    @veros_routine
    def set_coriolis(self, state):
        state.variables.coriolis_t = update(state.variables.coriolis_t, at[...], 1e-4)

    @veros_routine
    def set_topography(self, state):
        state.variables.kbot = update(state.variables.kbot, at[...], 1)

    @veros_routine
    def set_initial_conditions(self, state):
        vs = state.variables
        x, y, z = vs.xt[:, None, None] / (nx * CELL), vs.yt[None, :, None] / (ny * CELL), vs.zt[None, None, :]
        front = npx.tanh(8 * (y - 0.5) + 0.5 * npx.sin(4 * npx.pi * x))
        vs.temp = update(vs.temp, at[...], ((10 + z / 250 - front * (1 + z / DEPTH)) * vs.maskT)[..., None])
        vs.salt = update(vs.salt, at[...], 35.0 * vs.maskT[..., None])
        vs.surface_taux = 0.1 * npx.sin(npx.pi * y[:, :, 0]) * vs.maskU[:, :, -1]

    @veros_routine
    def set_forcing(self, state):
        pass

    @veros_routine
    def set_diagnostics(self, state):
        state.diagnostics.clear()

    @veros_routine
    def after_timestep(self, state):
        pass


channel = Channel()
channel.setup()
state, best = channel.state, float("inf")
for _ in range(steps):
    began = time.perf_counter()
    channel.step(state)
    u, v = (numpy.asarray(flow)[2:-2, 2:-2, :, int(state.variables.tau)] for flow in (state.variables.u, state.variables.v))
    best = min(best, time.perf_counter() - began)
print(best, 1024 / 2 * DEPTH * (u**2 + v**2).mean())
