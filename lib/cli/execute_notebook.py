"""Executes the notebook at a path in the Deno kernel, in a given folder, and prints it with its outputs."""
import sys
import time
from queue import Empty

import nbformat
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbconvert.preprocessors import ExecutePreprocessor

CELL_LIMIT = 1800  # The longest that one cell may take, s.
QUIET = 0.2  # The silence after which a cell's output is taken as complete, s.
LATEST = 5  # The longest wait for that silence, s.


async def collect_late_outputs(cell, cell_index, **_):
    """Deno 2.9 can report that it is idle just before a cell's last outputs, which nbconvert would then drop."""
    deadline = time.monotonic() + LATEST
    while time.monotonic() < deadline:
        try:
            message = await executor.kc.iopub_channel.get_msg(timeout=QUIET)
        except Empty:
            return
        if message["msg_type"] != "status":
            executor.process_message(message, cell, cell_index)


path, folder = sys.argv[1:]
executor = ExecutePreprocessor(
    kernel_name="deno", timeout=CELL_LIMIT, record_timing=False, on_cell_executed=collect_late_outputs
)
try:
    notebook = nbformat.read(path, as_version=4)
    executor.preprocess(notebook, {"metadata": {"path": folder}})
except (CellExecutionError, CellTimeoutError, DeadKernelError, nbformat.reader.NotJSONError) as error:
    sys.exit(str(error))
nbformat.write(notebook, sys.stdout)
