"""Meep's best stepping rate on a closed 2D cavity, Hz polarization, over its settings that affect speed.

Vacuum spares it the permittivity arrays, and tiling keeps its loops in cache.
Usage: /usr/bin/python3 meep_best_rate.py CELLS_A_SIDE STEPS
"""
import sys
import time

import meep as mp

n, steps = int(sys.argv[1]), int(sys.argv[2])
mp.verbosity(0)


def rate(tile):
    source = mp.Source(mp.GaussianSource(2, fwidth=2), mp.Hz, mp.Vector3(0.1, 0.2))
    sim = mp.Simulation(cell_size=mp.Vector3(1, 1), resolution=n, sources=[source], eps_averaging=False,
                        loop_tile_base_db=tile, loop_tile_base_eh=tile)
    sim.init_sim()
    sim.fields.step()
    fastest = 0
    for _ in range(3):
        start = time.perf_counter()
        for _ in range(steps):
            sim.fields.step()
        fastest = max(fastest, 3 * n * n * steps / (time.perf_counter() - start))
    return fastest


best, tile = max((rate(tile), tile) for tile in (0, 10000, 100000))
print(f"dofs_per_second {best:.4g} tile {tile}")
