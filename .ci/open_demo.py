"""Opens the installed demo in a real pseudo-terminal, books a caller and quits."""

import os
import pty
import signal
import sys

STEPS = [(b"Plan made", b"anna\r\r"), (b"booked for", b"\x11")]

child, terminal = pty.fork()
if child == 0:
    os.environ |= {"COLUMNS": "80", "LINES": "24", "TERM": "xterm"}
    os.execv(sys.executable, [sys.executable, "-I", "-m", "bdas_tui", "demo"])

signal.alarm(120)
seen = b""
try:
    while chunk := os.read(terminal, 65536):
        seen += chunk
        if STEPS and STEPS[0][0] in seen:
            os.write(terminal, STEPS.pop(0)[1])
except OSError:  # Linux ends a terminal's output this way.
    pass
if os.waitpid(child, 0)[1] or STEPS:
    sys.exit(f"The demo did not book a caller and quit:\n{seen[-2000:].decode(errors='replace')}")
print("The demo booked a caller.")
