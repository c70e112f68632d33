"""Writes tests/fixtures/io with other people's libraries. Needs netCDF4, rasterio and meshio.

Every map is z = 8 x - 12 y + 100 k on x = 10, 10.25, ... 15 and y = 50, 50.25, ... 54.5, missing at (11, 51).
"""
import os
from pathlib import Path

import cftime
import meshio
import netCDF4
import numpy as np
import rasterio
from rasterio.transform import Affine

os.chdir(Path(__file__).parent / "../fixtures/io")
x, y = 10 + np.arange(21) / 4, 50 + np.arange(19) / 4
z = np.ma.masked_where((x == 11) & (y[:, None] == 51), 8 * x - 12 * y[:, None])


def add(file, name, dimensions, values, kind="f8", fill=None, zlib=False, **attributes):
    for dimension, length in zip(dimensions, np.shape(values)):
        if dimension not in (file.parent or file).dimensions:
            file.createDimension(dimension, length)
    variable = file.createVariable(name, kind, dimensions, fill_value=fill, zlib=zlib)
    variable.setncatts(attributes)
    variable[:] = values
    return variable


def netcdf(name, form="NETCDF3_CLASSIC", x=x, y=y):
    file = netCDF4.Dataset(name, "w", format=form)
    add(file, "lon", ["lon"], x, units="degrees_east")
    add(file, "lat", ["lat"], y, units="degrees_north")
    return file


with netcdf("map_packed.nc") as file:
    add(file, "z", ["lat", "lon"], z, "i2", -32768, scale_factor=-0.5, add_offset=-500.0)
with netcdf("map_turned.nc", "NETCDF3_64BIT_OFFSET", x[::-1], y[::-1]) as file:
    add(file, "z", ["lon", "lat"], z[::-1, ::-1].T.filled(-1e34), "f4").setncattr("missing_value", -1e34)
with netcdf("map_cdf5.nc", "NETCDF3_64BIT_DATA") as file:
    add(file, "z", ["lat", "lon"], z, "i8")
with netcdf("map_range.nc") as file:
    add(file, "z", ["lat", "lon"], z.filled(7), "i2", valid_range=np.int16([-600, -400]))
with netcdf("map_unsigned.nc") as file:
    stored = add(file, "z", ["lat", "lon"], np.zeros(z.shape), "i1", -1, _Unsigned="true", add_offset=-650.0)
    stored.set_auto_maskandscale(False)
    stored[:] = (z + 650).filled(255).astype("u1").view("i1")
with netcdf("map_deflated.nc", "NETCDF4", y=y[::-1]) as file:
    add(file.createGroup("relief"), "z", ["lat", "lon"], z[::-1], "f4", np.nan, zlib=True)
with netCDF4.Dataset("map_meshgrid.nc", "w", format="NETCDF3_CLASSIC") as file:
    for name, values in zip(["nav_lon", "nav_lat"], np.meshgrid(x, y)):
        add(file, name, ["j", "i"], values, "f4")
    add(file, "z", ["j", "i"], z, "i2", coordinates="nav_lon nav_lat")
with netCDF4.Dataset("map_flat.nc", "w", format="NETCDF3_CLASSIC") as file:
    add(file, "x_range", ["side"], [9.875, 15.125], units="degrees")
    add(file, "y_range", ["side"], [49.875, 54.625], units="degrees")
    add(file, "spacing", ["side"], [0.25, 0.25])
    add(file, "dimension", ["side"], [21, 19], "i4")
    add(file, "z", ["xysize"], z[::-1].ravel(), "i2", node_offset=1)
with netcdf("stack.nc") as file:
    file.createDimension("valid", None)
    add(file, "valid", ["valid"], [0, 6, 12], "i4", units="hours since 2021-09-02 12:00 +02:00")
    add(file, "plev", ["plev"], [850, 500], "i4", units="hPa")
    layers = np.ma.stack([z + 100 * k for k in range(6)]).reshape(3, 2, *z.shape)
    add(file, "z", ["valid", "plev", "lat", "lon"], layers, "i2", long_name="height")
    add(file, "depth", ["lat", "lon"], -z / 1000, "f4", units="km", positive="down")

with netCDF4.Dataset("stations.nc", "w", format="NETCDF3_CLASSIC") as file:
    names = np.array([list(name.ljust(6, "\0")) for name in ["Dover", "Whitby"]], "S1")
    add(file, "station_name", ["station", "letters"], names, "S1")
    add(file, "lon", ["station"], [1.25, -0.5], units="degrees_east")
    add(file, "lat", ["station"], [51, 54.5], units="degrees_north")
    add(file, "time", ["time"], 26298 + np.array([0, 1, 2, 13]) / 24, units="days since 1950-01-01")
    add(file, "level", ["station", "time"], [[1, 2, 3, 4], [50, -32767, 70, 80]], "i2", units="cm", ancillary_variables="qc")
    add(file, "qc", ["station", "time"], [[1, 1, 1, 1], [1, 1, 1, 4]], "i1", flag_values=np.int8([1, 4]), flag_meanings="good bad_data")
with netCDF4.Dataset("calendars.nc", "w", format="NETCDF3_CLASSIC") as file:
    for calendar in ["standard", "proleptic_gregorian", "noleap", "all_leap", "360_day"]:
        units, name = "hours since 1-1-1 00:00:0.0", f"time_{calendar}"
        dates = [cftime.datetime(2000, month, 1, calendar=calendar) for month in [2, 3]]
        add(file, name, [name], cftime.date2num(dates, units, calendar), units=units, calendar=calendar)
        add(file, f"on_{calendar}", [name], [1, 2])

for name, kind, options in [
    ("big_endian", "int16", dict(ENDIANNESS="BIG", COMPRESS="LZW", PREDICTOR=2)),
    ("bigtiff", "float64", dict(BIGTIFF="YES", ENDIANNESS="BIG", COMPRESS="DEFLATE", PREDICTOR=3)),
    ("tiled", "float32", dict(BIGTIFF="YES", TILED="YES", BLOCKXSIZE=16, BLOCKYSIZE=16, COMPRESS="ZSTD")),
    ("strips", "int16", dict(BLOCKYSIZE=4, ENDIANNESS="BIG")),
    ("packbits", "int16", dict(COMPRESS="PACKBITS")),
    ("lerc", "float32", dict(COMPRESS="LERC")),
    ("bands", "int16", dict(COMPRESS="DEFLATE", PREDICTOR=2, INTERLEAVE="PIXEL")),
    ("planes", "int16", dict(COMPRESS="DEFLATE", INTERLEAVE="BAND", BLOCKYSIZE=8)),
]:
    count = 2 if "INTERLEAVE" in options else 1
    place = dict(crs="EPSG:4326", transform=Affine(0.25, 0, 9.875, 0, -0.25, 54.625), width=21, height=19)
    path = f"{'two' if count == 2 else 'map'}_{name}.tif"
    with rasterio.open(path, "w", "GTiff", count=count, dtype=kind, nodata=-9999, **place, **options) as file:
        file.write(np.stack([(2 * (z + 100 * k) + 40)[::-1].filled(-9999) for k in range(count)]).astype(kind))
        file.scales, file.offsets, file.units = [0.5] * count, [-20] * count, ["metre"] * count
        if name == "tiled":
            file.update_tags(AREA_OR_POINT="Point")

# A 2 x 1 rectangle, with one triangle clockwise. Tag 7 is its west side.
points = np.array([[0, 0, 0], [1, 0, 0], [2, 0, 0], [2, 1, 0], [1, 1, 0], [0, 1, 0]], float)
cells = [("line", [[5, 0]]), ("triangle", [[0, 1, 4], [0, 5, 4]]), ("quad", [[1, 2, 3, 4]])]
tags = {"gmsh:physical": [[7], [1, 1], [1]], "gmsh:geometrical": [[1], [1, 1], [2]]}
entities = {"gmsh:dim_tags": np.array([[1, 1], [2, 1], [2, 2], [2, 2], [2, 1], [1, 1]])}
for version in ["2.2", "4.1"]:
    for binary in [False, True]:
        mesh = meshio.Mesh(points, cells, entities if version == "4.1" else {}, tags, {"inflow": np.array([7, 1])})
        meshio.gmsh.write(f"mesh_{version}_{'binary' if binary else 'text'}.msh", mesh, version, binary)
with netCDF4.Dataset("mesh_fvcom.nc", "w", format="NETCDF3_CLASSIC") as file:
    add(file, "lon", ["node"], np.zeros(6), units="degrees_east")
    add(file, "lat", ["node"], np.zeros(6), units="degrees_north")
    add(file, "x", ["node"], points[:, 0], units="meters")
    add(file, "y", ["node"], points[:, 1], units="meters")
    add(file, "nv", ["three", "nele"], np.transpose([[1, 5, 2], [1, 6, 5], [2, 4, 3], [2, 5, 4]]), "i4")
    add(file, "h", ["node"], 3 + points[:, 0], units="m", positive="down")
