"""The `ungrow` command that pip installs. It runs the binary's own code."""

import os
import signal
import sys

from . import _native


def main() -> None:
    """Run the command line in this process, once that is set up as a Rust program would be."""
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    # A file would otherwise take the number of a standard stream that was closed, and get what is printed.
    while (spare := os.open(os.devnull, os.O_RDWR)) <= 2:
        pass
    os.close(spare)
    sys.exit(_native.command(["ungrow", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
