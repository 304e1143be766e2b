"""The bend of benchmarks/cases in Meep: a run of the straight guide, then one of the bent guide.

Usage: meep_bend.py RESOLUTION
Prints T at the case's 100 frequencies. Time the whole process.
"""
import sys

import meep as mp
import numpy as np

mp.verbosity(0)


def flux(guides, centre, size):
    """Through one line, when the field there has fallen to a thousandth of its peak."""
    blocks = [mp.Block(mp.Vector3(*extent, mp.inf), center=mp.Vector3(*at), material=mp.Medium(epsilon=12))
              for at, extent in guides]
    source = mp.Source(mp.GaussianSource(0.15, width=10), mp.Ez, mp.Vector3(-7, -11.5), size=mp.Vector3(0, 1))
    run = mp.Simulation(cell_size=mp.Vector3(18, 34), resolution=int(sys.argv[1]), Courant=0.7,
                        boundary_layers=[mp.PML(2)], geometry=blocks, sources=[source])
    line = run.add_flux(0.15, 0.1, 100, mp.FluxRegion(mp.Vector3(*centre), size=mp.Vector3(*size)))
    run.run(until_after_sources=mp.stop_when_fields_decayed(20, mp.Ez, mp.Vector3(*centre), 1e-6))
    return np.array(mp.get_fluxes(line))


incident = flux([((0, -11.5), (mp.inf, 1))], (-6.5, -11.5), (0, 2))
transmitted = flux([((-3, -11.5), (14, 1)), ((3.5, 3), (1, 30))], (3.5, 14.5), (2, 0))
print("transmission", ",".join(map(str, transmitted / incident)))
