"""Opens each file with xarray and no options, and prints what it finds as JSON. Any warning is an error."""
import json
import sys
import warnings

import netCDF4  # noqa: F401 (the reference library, which xarray then prefers)
import numpy as np
import xarray

warnings.simplefilter("error")


def summary(variable):
    last = variable.isel(time=-1, missing_dims="ignore").values.ravel()
    values = [None if np.isnan(value) else float(value) for value in last]
    return {"dims": variable.dims, "attrs": variable.attrs, "last": values}


def contents(path):
    with xarray.open_dataset(path) as file:
        times = np.datetime_as_string(file.time.values, "s").tolist()
        variables = {name: summary(file[name]) for name in file.variables if name != "time"}
        return {"times": times, "attrs": file.attrs, "variables": variables}


print(json.dumps([contents(path) for path in sys.argv[1:]], default=lambda value: value.tolist()))
