"""The `skywander` command, whose code is in the library of the `skywander` package.

It stands outside that package so that it starts without importing NumPy. The harness runs this file
as a script for each of its child processes, with the library's path before the arguments.
"""

import os
import signal
import sys
from importlib.machinery import EXTENSION_SUFFIXES, ExtensionFileLoader, ModuleSpec


def command_line() -> list[str]:
    """What starts the command in this environment, whatever the `PATH` is."""
    return [*_loader(), _installed_library()]


def main() -> None:
    """Runs the command on the process's arguments, and exits."""
    _run(_installed_library(), sys.argv[1:])


def _loader() -> list[str]:
    # It needs no packages, and starts sooner if it looks for none.
    return [sys.executable, "-I", "-S", os.path.abspath(__file__)]


def _installed_library() -> str:
    package = os.path.join(os.path.dirname(os.path.dirname(os.path.abspath(__file__))), "skywander")
    for suffix in EXTENSION_SUFFIXES:
        if os.path.exists(path := os.path.join(package, "_native" + suffix)):
            return path
    sys.exit(f"error: {package} lacks its compiled library. Install skywander again")


def _run(library: str, arguments: list[str]) -> None:
    # Python's own handler would only set a flag, which nobody looks at until the command ends.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    loader = ExtensionFileLoader("_native", library)
    native = loader.create_module(ModuleSpec("_native", loader, origin=library))
    loader.exec_module(native)
    sys.exit(native.run_command(_loader(), library, arguments))


if __name__ == "__main__":
    _run(sys.argv[1], sys.argv[2:])
