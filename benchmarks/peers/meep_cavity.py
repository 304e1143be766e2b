"""Meep on the mode Hz = cos(2 pi x) cos(pi y) of the unit square: its stepping time and its worst error in period 20.

Courant 0.7, just under the limit, is both its fastest and its most accurate step.
Usage: /usr/bin/python3 meep_cavity.py CELLS_A_SIDE
"""
import math
import sys
import time

import meep as mp

n = int(sys.argv[1])
omega = math.pi * math.sqrt(5)
period = 2 * math.pi / omega
centre, probe = mp.Vector3(0.5, 0.5), mp.Vector3(0.45, 0.1)
mp.verbosity(0)


def mode(at):
    return math.cos(2 * math.pi * at.x) * math.cos(math.pi * at.y)


sim = mp.Simulation(cell_size=mp.Vector3(1, 1), geometry_center=centre, resolution=n, Courant=0.7, eps_averaging=False)
sim.init_sim()
sim.fields.require_component(mp.Hz)
step = sim.fields.dt
# Meep keeps H half a step behind E.
sim.initialize_field(mp.Bz, lambda at: complex(mode(at) * math.cos(omega * step / 2)))
steps, unwatched = math.ceil(20 * period / step), math.floor(19 * period / step)
start = time.perf_counter()
for _ in range(unwatched):
    sim.fields.step()
seconds = (time.perf_counter() - start) * steps / unwatched
error = 0
for index in range(unwatched + 1, steps + 1):
    sim.fields.step()
    value = sim.get_field_point(mp.Hz, probe).real / mode(probe)
    error = max(error, abs(value - math.cos(omega * (index - 0.5) * step)))
print(f"seconds {seconds:.4g} error {error:.4g}")
