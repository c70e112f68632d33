"""`write FOLDER SIZE` makes one grid in several formats, and `globe PATH` a sparse file in GEBCO's layout.

`read PATH` prints the seconds that reading a grid takes, and its sum.
"""
import sys
import time

import netCDF4
import numpy as np
import rasterio
from rasterio.transform import Affine


def write(folder, size):
    axis = 1000 + 10.0 * np.arange(size)
    z = np.round(-2000 + 1500 * np.sin(axis / 900) * np.cos(axis[:, None] / 700) + 7 * np.sin(axis * axis[:, None]))
    for name, form, zlib in [("classic", "NETCDF3_64BIT_OFFSET", False), ("netcdf4", "NETCDF4", True)]:
        with netCDF4.Dataset(f"{folder}/{name}{size}", "w", format=form) as file:
            for letter in "xy":
                file.createDimension(letter, size)
                file.createVariable(letter, "f8", [letter])[:] = axis
            file.createVariable("z", "i2", ["y", "x"], zlib=zlib, complevel=1)[:] = z
    place = dict(width=size, height=size, count=1, dtype="int16", transform=Affine(10, 0, 995, 0, -10, axis[-1] + 5))
    for name, driver, options in [("esri", "AAIGrid", {}), ("geotiff", "GTiff", dict(COMPRESS="DEFLATE", TILED="YES"))]:
        with rasterio.open(f"{folder}/{name}{size}", "w", driver, **place, **options) as file:
            file.write(z[::-1].astype("int16"), 1)
    with open(f"{folder}/xyz{size}", "w") as file:
        columns = [f"{x:.0f} " for x in axis]
        for y, row in zip(axis, z.astype(int).tolist()):
            north = f"{y:.0f} "
            file.write("".join([f"{x}{north}{value}\n" for x, value in zip(columns, row)]))


def globe(path):
    with netCDF4.Dataset(path, "w") as file:
        file.set_fill_off()
        for name, count, first in [("lon", 86400, -180), ("lat", 43200, -90)]:
            file.createDimension(name, count)
            file.createVariable(name, "f8", [name])[:] = first + (np.arange(count) + 0.5) / 240
        elevation = file.createVariable("elevation", "i2", ["lat", "lon"], contiguous=True)
        elevation[40000, 50000], elevation[-1, -1] = -1234, 1


def read(path):
    name = path.rsplit("/", 1)[1]
    if name.startswith("xyz"):
        return np.loadtxt(path)[:, 2]
    if name.startswith(("classic", "netcdf4")):
        with netCDF4.Dataset(path) as file:
            return file["z"][:].astype("f8").filled(np.nan)
    with rasterio.open(path) as file:
        return file.read(1, out_dtype="f8")


if sys.argv[1] == "write":
    write(sys.argv[2], int(sys.argv[3]))
elif sys.argv[1] == "globe":
    globe(sys.argv[2])
else:
    first, best = time.perf_counter(), np.inf
    while (began := time.perf_counter()) < first + 1:
        values = read(sys.argv[2])
        best = min(best, time.perf_counter() - began)
    print(best, values.sum())
