"""Prints, as JSON, what VTK and meshio see in each file: its fields at points inside every cell."""
import json
import sys

import meshio
import numpy
from vtkmodules.vtkCommonCore import reference, vtkDataArray
from vtkmodules.vtkCommonDataModel import vtkGenericCell
from vtkmodules.vtkIOXML import vtkXMLPUnstructuredGridReader, vtkXMLUnstructuredGridReader

INSIDE = [(0.13, 0.71, 0), (0.94, 0.38, 0)]


def samples(grid):
    scalar, vector = grid.GetPointData().GetArray("Hz"), grid.GetPointData().GetArray("E <&>")
    cell = vtkGenericCell()
    for index in range(grid.GetNumberOfCells()):
        grid.GetCell(index, cell)
        ids = [cell.GetPointId(k) for k in range(cell.GetNumberOfPoints())]
        values = numpy.array([vector.GetTuple(i)[:2] + scalar.GetTuple(i) for i in ids])
        for point in INSIDE:
            position, weights = [0.0] * 3, [0.0] * len(ids)
            cell.EvaluateLocation(reference(0), point, position, weights)
            yield [grid.GetCellData().GetArray("region").GetValue(index), *position[:2], *numpy.dot(weights, values)]


def describe(path):
    parallel = path.endswith(".pvtu")
    reader = vtkXMLPUnstructuredGridReader() if parallel else vtkXMLUnstructuredGridReader()
    reader.SetFileName(path)
    reader.Update()
    grid = reader.GetOutput()
    if not parallel:
        assert len(meshio.read(path).point_data["Hz"]) == grid.GetNumberOfPoints()
    unit = grid.GetPointData().GetArray("Hz").GetInformation().Get(vtkDataArray.UNITS_LABEL())
    return {"Unit": unit, "Samples": list(samples(grid))}


json.dump([describe(path) for path in sys.argv[1:]], sys.stdout)
