"""Writes the files beside it with the field's own tools. Each holds 10 + 2x + 30y for x from 0 to 4 and y from 0 to 3.

On Debian it needs python3-netcdf4, python3-h5py, python3-pandas, python3-openpyxl and gdal-bin.
"""
import os
import subprocess
from pathlib import Path

import h5py
import netCDF4
import numpy as np
import pandas as pd

os.chdir(Path(__file__).parent)
x, y = np.arange(5.0), np.arange(4.0)
X, Y = np.meshgrid(x, y)
values = 10 + 2 * X + 30 * Y


def netcdf(name: str, version: str, timed: bool, **storage: bool) -> None:
    """Packed into shorts, indexed [lon][lat], with north first."""
    with netCDF4.Dataset(name, "w", format=version) as file:
        for axis, places in [("time", [0, 1])] * timed + [("lon", x), ("lat", y[::-1])]:
            file.createDimension(axis, None if axis == "time" else len(places))
            file.createVariable(axis, "f4", (axis,))[:] = places
        variable = file.createVariable("z", "i2", tuple(file.dimensions), fill_value=-99, **storage)
        variable.scale_factor, variable.add_offset = 0.5, 7.0
        variable[:] = [0 * values.T, values[::-1].T] if timed else values[::-1].T


netcdf("packed.nc", "NETCDF3_CLASSIC", False)
netcdf("records.nc", "NETCDF3_64BIT_OFFSET", True)
netcdf("cdf5.nc", "NETCDF3_64BIT_DATA", True)
netcdf("deflated.nc", "NETCDF4", True, zlib=True, shuffle=True)
with h5py.File("plain.h5", "w") as file:
    file["x"], file["y"], file["link"] = x, y, h5py.ExternalLink("packed.nc", "/z")
    file.create_dataset("k", data=values, compression="gzip", chunks=(2, 3))
with h5py.File("huge.h5", "w") as file:
    file.create_dataset("k", shape=(10**5, 10**5), dtype="f8", compression="gzip", chunks=(10, 10))[0, 0] = 1
np.savez_compressed("swapped.npz", k=values.T, y=y, x=x, note="text")
np.savez("mesh.npz", X=X.T, Y=Y.T, Z=values.T)
pd.DataFrame({"lat": Y.ravel(), "lon": X.ravel(), "depth": values.ravel()}).to_excel("long.xlsx", startrow=2, startcol=1)
pd.DataFrame(values, index=y, columns=x).rename_axis("y\\x").to_excel("margins.xlsx")
np.savetxt("grid.asc", values[::-1], header="ncols 5\nnrows 4\nxllcorner -0.5\nyllcorner -0.5\ncellsize 1", comments="")
for name, options in {"lzw.tif": "-ot Int16 -co COMPRESS=LZW -co PREDICTOR=2 -co ENDIANNESS=BIG",
                      "tiled.tif": "-ot Float32 -co COMPRESS=DEFLATE -co PREDICTOR=3 -co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16"}.items():
    subprocess.run(["gdal_translate", "-q", *options.split(), "grid.asc", name], check=True)
os.remove("grid.asc")
