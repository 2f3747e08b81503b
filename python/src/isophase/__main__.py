"""The `isophase` command."""

import os
import signal
import sys

from ._java import command


def main() -> None:
    # Python ignores this signal, and the command would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    script = command()
    os.execv(script, [str(script), *sys.argv[1:]])


if __name__ == "__main__":
    main()
