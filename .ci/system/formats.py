"""Holds our files against real NumPy and VTK, both ways, on an oblong grid so that a swapped axis shows."""

import csv
import subprocess
import tempfile
import xml.etree.ElementTree as xml

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLImageDataReader, vtkXMLPolyDataReader, vtkXMLRectilinearGridReader

NAME = '=ω <&> "x"'
x, y = np.meshgrid(1 + 0.5 * np.arange(5), -1 + 0.25 * np.arange(3), indexing="ij")
u, v = x + 10 * y, x * y

with tempfile.TemporaryDirectory() as folder:
    variants = {f"{order}{size}{memory}": np.array(u, dtype=f"{mark}f{size}", order=memory)
                for order, mark in [("little", "<"), ("big", ">")] for size in "48" for memory in "CF"}
    for name, array in variants.items():
        np.save(f"{folder}/{name}.npy", array)
    with open(f"{folder}/version3.npy", "wb") as file:
        np.lib.format.write_array(file, u, version=(3, 0))
    np.savez(f"{folder}/plain.npz", **variants)
    np.savez_compressed(f"{folder}/compressed.npz", **variants)

    subprocess.run(["npx", "tsx", ".ci/system/formats.ts", folder, NAME], check=True)

    for name, dtype in [("double", np.float64), ("single", np.float32)]:
        array = np.load(f"{folder}/ours-{name}.npy")
        assert array.dtype == dtype and np.array_equal(array, u)
    for name in ["plain", "compressed"]:
        archive = np.load(f"{folder}/ours-{name}.npz")
        assert np.array_equal(archive["u"], u) and np.array_equal(archive[NAME], v[0])

    (entry,) = xml.parse(f"{folder}/ours.pvd").iter("DataSet")
    assert float(entry.get("timestep")) == 0.25
    reader = vtkXMLImageDataReader()
    reader.SetFileName(f"{folder}/{entry.get('file')}")
    reader.Update()
    image = reader.GetOutput()
    assert image.GetDimensions() == (5, 3, 1)
    px, py, _ = np.array([image.GetPoint(k) for k in range(15)]).T
    read = lambda name: vtk_to_numpy(image.GetPointData().GetArray(name))
    assert np.array_equal(read(NAME), px + 10 * py)
    assert np.array_equal(read("velocity"), np.column_stack([px + 10 * py, px * py, 0 * px]))

    reader = vtkXMLRectilinearGridReader()
    reader.SetFileName(f"{folder}/ours.vtr")
    reader.Update()
    image = reader.GetOutput()
    assert image.GetBounds() == (0, 9, -2, 1, 0, 0)
    assert np.ptp(np.diff(vtk_to_numpy(image.GetXCoordinates()))) > 0.1
    px, py, _ = np.array([image.GetPoint(k) for k in range(image.GetNumberOfPoints())]).T
    assert np.array_equal(read("velocity"), np.column_stack([px + 10 * py, px * py, 0 * px]))

    for reader, name in [(vtkXMLImageDataReader(), "ours-3d.vti"), (vtkXMLRectilinearGridReader(), "ours-3d.vtr")]:
        reader.SetFileName(f"{folder}/{name}")
        reader.Update()
        image = reader.GetOutput()
        assert image.GetBounds() == (1, 3, -1, -0.5, 2, 5)
        px, py, pz = np.array([image.GetPoint(k) for k in range(image.GetNumberOfPoints())]).T
        assert np.array_equal(read("velocity"), np.column_stack([px + 10 * py, px * pz, py - pz]))
    assert np.array_equal(np.load(f"{folder}/ours-3d.npz")["v"], x[..., None] * np.arange(2, 6))

    reader, sizes = vtkXMLPolyDataReader(), vtkCellSizeFilter()
    reader.SetFileName(f"{folder}/ours.vtp")
    sizes.SetInputConnection(reader.GetOutputPort())
    sizes.Update()
    facets = lambda name: vtk_to_numpy(sizes.GetOutput().GetCellData().GetArray(name))
    assert abs(facets("Area").sum() / (4 * np.pi) - 1) < 0.01 and np.allclose(facets("Area"), facets("area"), atol=1e-4)
    # A stream along x presses on the side that faces it.
    assert (facets("area") * facets("pressure") * facets("normal")[:, 0]).sum() < -1

    with open(f"{folder}/ours.csv", encoding="utf-8") as file:
        assert list(csv.reader(file)) == [["t", "'" + NAME], ["0.1", "-2"]]
    for picture in ["field", "lines"]:
        assert NAME in xml.parse(f"{folder}/ours-{picture}.svg").getroot().itertext()

print("NumPy and VTK read what we wrote, and we read what NumPy wrote.")
