"""`python -m skywander` is the `skywander` command."""

import os
import sys

from _skywander_command import command_line

if __name__ == "__main__":
    # In this process the library is the package already.
    os.execv(sys.executable, [*command_line(), *sys.argv[1:]])
