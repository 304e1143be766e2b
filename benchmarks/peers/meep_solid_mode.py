"""The lowest resonance of a metal box 1 x 0.8 x 0.6, or of a metal sphere of radius 1, rung down in Meep.

Usage: /usr/bin/python3 meep_solid_mode.py box|sphere RESOLUTION
A short pulse at the centre is followed by five periods, which a matrix pencil fits. Time the whole process.
"""
import sys

import meep as mp
import numpy as np

shape, resolution = sys.argv[1], int(sys.argv[2])
mp.verbosity(0)
if shape == "box":
    guess, cell = 0.8, dict(cell_size=mp.Vector3(1, 0.8, 0.6))
else:
    guess = 0.44
    cell = dict(cell_size=mp.Vector3(2, 2, 2), default_material=mp.metal, geometry=[mp.Sphere(1, material=mp.air)])
pulse = mp.GaussianSource(guess, width=0.5 / guess, cutoff=4)
run = mp.Simulation(resolution=resolution, Courant=0.57, sources=[mp.Source(pulse, mp.Ez, mp.Vector3())], **cell)
run.run(until_after_sources=0)
stride, signal = max(1, round(0.1 / guess / run.fields.dt)), []
for _ in range(50):
    for _ in range(stride):
        run.fields.step()
    signal.append(run.get_field_point(mp.Ez, mp.Vector3()).real)

basis = np.linalg.svd(np.lib.stride_tricks.sliding_window_view(signal, 25), full_matrices=False)[2][:12].T
roots = np.linalg.eigvals(np.linalg.pinv(basis[:-1]) @ basis[1:])
amplitudes = np.linalg.lstsq(np.vander(roots, len(signal), increasing=True).T, signal, rcond=None)[0]
frequencies = np.abs(np.angle(roots)) / (2 * np.pi * stride * run.fields.dt)
print("frequency", frequencies[np.argmax(np.abs(amplitudes) * (np.abs(frequencies / guess - 1) < 0.2))])
