"""Runs the cells given as arguments in the Deno kernel, and prints what each sent back as JSON.

A cell that starts with "// stop" is interrupted, as by the Stop button, once it has twice updated a display.
"""
import json
import sys
from contextlib import suppress
from queue import Empty

from jupyter_client.manager import start_new_kernel

manager, client = start_new_kernel(kernel_name="deno", startup_timeout=120)
cells = []
try:
    for code in sys.argv[1:]:
        messages = []

        def keep(message):
            messages.append({"type": message["msg_type"], **message["content"]})
            updates = sum(one["type"] == "update_display_data" for one in messages)
            if code.startswith("// stop") and message["msg_type"] == "update_display_data" and updates == 2:
                manager.interrupt_kernel()

        client.execute_interactive(code, output_hook=keep, timeout=120)
        with suppress(Empty):  # The kernel's last outputs can follow its word that it is idle.
            while True:
                keep(client.get_iopub_msg(timeout=0.5))
        cells.append(messages)
finally:
    manager.shutdown_kernel(now=True)
print(json.dumps(cells))
