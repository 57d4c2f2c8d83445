"""Writes seeded random pictures with libtiff, tifffile and Pillow, in every compression, depth and layout that is read. pictures.ts must find the same samples."""

import itertools
import subprocess
import sys
import tempfile

import numpy as np
import tifffile
from PIL import Image

random = np.random.default_rng(7)


def picture(dtype, channels=1):
    """Runs of all lengths, some of which end a row on a multiple of 64, beside noise that fills LZW's table."""
    height, width = random.integers(17, 90), random.choice([64, 128, 192, 2700, *random.integers(1, 300, 4)])
    size = height * width * channels
    lengths = random.choice([1, 2, 3, 7, 63, 64, 65, 128, 500, 2600], size, p=[0.5, 0.2, 0.1, 0.1, 0.02, 0.03, 0.02, 0.02, 0.008, 0.002])
    runs = np.searchsorted(np.cumsum(lengths), np.arange(size), side="right")
    if dtype == "?":
        values = runs % 2 == 1
    else:
        top = min(np.iinfo(dtype).max, 2**50) if dtype[0] != "f" else 1000
        values = (random.random(size) * (top if dtype[0] == "u" else 2 * top) - (dtype[0] != "u") * top).astype(dtype)[runs]
    return values.reshape((height, width, channels)[: 2 + (channels > 1)])


def write(folder):
    names = (f"{folder}/{k}" for k in itertools.count())

    def save(values, writer, extension="tif"):
        name = f"{next(names)}.{extension}"
        writer(name)
        values.astype("<f8").tofile(f"{name}.expected")
        return name

    def copied(values, source, flags):
        return save(values, lambda name: subprocess.run(["tiffcp", *flags.split(), source, name], check=True))

    layouts = ["-L -r 1", "-B -r 7", "-L -r 999 -f lsb2msb", "-8 -L -t -w 16 -l 32", "-B -t -w 64 -l 16"]
    for dtype, channels in [*((each, 1) for each in ["u1", "i1", "u2", "i2", "u4", "i4", "u8", "f4", "f8"]), ("u1", 3), ("u2", 3), ("u1", 4)]:
        kind = {"photometric": "rgb" if channels > 1 else "minisblack"}
        predictors = [3] if dtype[0] == "f" else [] if dtype == "u8" else [2]
        for compression in ["none", "packbits", "lzw", "zip", *(f"{name}:{k}" for name in ["lzw", "zip"] for k in predictors)]:
            values = picture(dtype, channels)
            plain = save(values, lambda name: tifffile.imwrite(name, values, **kind))
            for layout in random.choice(layouts, 2, replace=False):
                # libtiff swaps the bytes of floats twice when it predicts them for a big-endian file.
                copied(values, plain, f"-c {compression} {layout.replace('-B', '-L') if compression.endswith(':3') else layout}")
        save(values, lambda name: tifffile.imwrite(name, values, compression="zlib", tile=(16, 48), byteorder=">", **kind))
        if channels > 1:
            save(values, lambda name: tifffile.imwrite(name, np.moveaxis(values, -1, 0), planarconfig="separate", compression="zlib", rowsperstrip=5, **kind))

    for _ in range(8):
        values = picture("?")
        for compression in ["tiff_ccitt", "group3", "group4", "packbits", "tiff_lzw", "tiff_adobe_deflate", "raw"]:
            plain = save(values, lambda name: Image.fromarray(values).save(name, compression=compression))
        for compression in ["g3:1d", "g3:1d:fill", "g3:2d", "g3:2d:fill", "g4"]:
            copied(values, plain, f"-c {compression} {random.choice(layouts)}")
        save(values, Image.fromarray(values).save, "png")

    for dtype, channels in [("u1", 1), ("u2", 1), ("u1", 2), ("u1", 3), ("u1", 4)]:
        values = picture(dtype, channels)
        save(values, Image.fromarray(values).save, "png")
    for bits in [2, 4, 8]:
        values = picture("u1") >> (8 - bits)
        indexed = Image.fromarray(values, "P")
        indexed.putpalette(random.integers(0, 256, 3 * 2**bits).tolist())
        save(values, lambda name: indexed.save(name, bits=bits), "png")

    # JPEG is lossy, so what libtiff reads is the reference.
    for channels in [1, 1, 3]:
        source = save(values := picture("u1", channels), lambda name: tifffile.imwrite(name, values))
        for layout in ["-r 16", "-t -w 32 -l 32"]:
            subprocess.run(["tiffcp", "-c", "jpeg:r", *layout.split(), source, f"{folder}/lossy"], check=True)
            save(np.array(Image.open(f"{folder}/lossy")), lambda name: subprocess.run(["mv", f"{folder}/lossy", name], check=True), "jpeg.tif")


with tempfile.TemporaryDirectory() as scratch:
    # A folder that is given keeps the pictures, as seeds for fuzz.ts.
    where = sys.argv[1] if len(sys.argv) > 1 else scratch
    write(where)
    subprocess.run(["npx", "tsx", ".ci/system/pictures.ts", where], check=True)
