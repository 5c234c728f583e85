"""The entry of `ihs` and `python -m ihs`. It imports nothing until Ctrl-C is taken care of."""

import sys


def main() -> None:
    try:
        from ihs.interrupts import quitting_at_once

        with quitting_at_once():
            from ihs.cli import main as run_command
        run_command()
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()
