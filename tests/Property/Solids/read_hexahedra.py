"""Prints, as JSON, the position, E and H that VTK finds at one point inside every cell of each file."""
import json
import sys

import meshio
import numpy
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import reference
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader


def samples(path):
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(path)
    reader.Update()
    grid = reader.GetOutput()
    fields = numpy.hstack([vtk_to_numpy(grid.GetPointData().GetArray(name)) for name in "EH"])
    assert (meshio.read(path).point_data["H"] == fields[:, 3:]).all()
    for index in range(grid.GetNumberOfCells()):
        cell = grid.GetCell(index)
        ids = [cell.GetPointId(k) for k in range(cell.GetNumberOfPoints())]
        position, weights = [0.0] * 3, [0.0] * len(ids)
        cell.EvaluateLocation(reference(0), (0.13, 0.71, 0.42), position, weights)
        yield [*position, *numpy.dot(weights, fields[ids])]


json.dump([list(samples(path)) for path in sys.argv[1:]], sys.stdout)
