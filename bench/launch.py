"""Runs a command, and adds a line to its output: seconds, and peak resident kilobytes.

Linux counts the memory of a parent toward its child's peak, so the parent must be this small.
"""

import os
import sys
import time

if __name__ == "__main__":
    begin = time.perf_counter()
    _, status, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ), 0)
    print(f"\n{time.perf_counter() - begin} {usage.ru_maxrss}")
    sys.exit(os.waitstatus_to_exitcode(status))
