"""Reads a .vtr file with the library behind ParaView, and prints its cells as JSON."""
import json
import sys

from vtkmodules.vtkIOXML import vtkXMLRectilinearGridReader

reader = vtkXMLRectilinearGridReader()
reader.SetFileName(sys.argv[1])
reader.Update()
grid = reader.GetOutput()
data = grid.GetCellData()


def describe(cell):
    bounds = grid.GetCell(cell).GetBounds()
    values = {data.GetArrayName(m): data.GetArray(m).GetTuple(cell) for m in range(data.GetNumberOfArrays())}
    return {"centre": [(bounds[2 * a] + bounds[2 * a + 1]) / 2 for a in range(3)], "values": values}


print(json.dumps([describe(cell) for cell in range(grid.GetNumberOfCells())]))
