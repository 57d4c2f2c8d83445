"""Writes one scan with tifffile, Pillow, libtiff, NumPy and VTK, in many forms. scans.ts must read the same voxels from each."""

import subprocess
import tempfile

import numpy as np
import tifffile
from PIL import Image
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonDataModel import vtkImageData
from vtkmodules.vtkIOImage import vtkMetaImageWriter

solid = np.random.default_rng(1).random((5, 37, 43)) < 0.4
grey = {"photometric": "minisblack"}

with tempfile.TemporaryDirectory() as folder:
    solid.astype("u1").tofile(f"{folder}/expected")
    for dtype, low, high in [("u1", 0, 255), ("i1", -100, 3), ("u2", 255, 256), ("i2", -2, 1), ("u4", 1, 2**31), ("f4", -0.5, 0.25), ("f8", 1, 2)]:
        values = np.where(solid, high, low).astype(dtype)
        np.save(f"{folder}/{dtype}.npy", np.asfortranarray(values.astype(f">{dtype}")))
        tifffile.imwrite(f"{folder}/{dtype}.tif", values, **grey)
        tifffile.imwrite(f"{folder}/{dtype}-big.tif", values, bigtiff=True, byteorder=">", tile=(16, 32), **grey)
        predictor = 3 if dtype[0] == "f" else 2
        for name, flags in [("lzw", "-c lzw -B -r 8"), ("predicted", f"-c lzw:{predictor} -L"), ("zip", f"-c zip:{predictor} -t -w 16 -l 16 -8"), ("packbits", "-c packbits")]:
            subprocess.run(["tiffcp", *flags.split(), f"{folder}/{dtype}.tif", f"{folder}/{dtype}-{name}.tif"], check=True)
    np.save(f"{folder}/bool.npy", solid)

    first, *rest = [Image.fromarray(layer) for layer in solid]
    first.save(f"{folder}/bit.tif", save_all=True, append_images=rest)
    for name, flags in [("g3", "-c g3"), ("g3-2d", "-c g3:2d"), ("g4", "-c g4 -r 10"), ("reversed", "-c g4 -f lsb2msb"), ("lzw", "-c lzw")]:
        subprocess.run(["tiffcp", *flags.split(), f"{folder}/bit.tif", f"{folder}/bit-{name}.tif"], check=True)

    bytes8 = (255 * solid).astype("u1")
    colour = np.stack([bytes8, 0 * bytes8, bytes8 // 2], axis=-1)
    tifffile.imwrite(f"{folder}/rgb-tiles.tif", colour, photometric="rgb", tile=(16, 16), compression="zlib")
    tifffile.imwrite(f"{folder}/rgb-planes.tif", np.moveaxis(colour, -1, 1), photometric="rgb", planarconfig="separate")
    tifffile.imwrite(f"{folder}/sized-imagej.tif", bytes8, imagej=True, resolution=(0.5, 0.25), metadata={"axes": "ZYX", "unit": "micron", "spacing": 3})
    tifffile.imwrite(f"{folder}/sized.ome.tif", bytes8, metadata={"axes": "ZYX", "PhysicalSizeX": 2, "PhysicalSizeY": 4, "PhysicalSizeZ": 3}, **grey)

    image = vtkImageData()
    image.SetDimensions(43, 37, 5)
    image.GetPointData().SetScalars(numpy_to_vtk(solid.astype("i2").ravel(), deep=True))
    writer = vtkMetaImageWriter()
    writer.SetInputData(image)
    writer.SetFileName(f"{folder}/vtk.mhd")
    writer.Write()

    subprocess.run(["npx", "tsx", ".ci/system/scans.ts", folder], check=True)
