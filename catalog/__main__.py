"""Where `catalog` and `python -m catalog` start."""

import signal


def start() -> None:
    # Python's own handler must wait for Graphviz, FLINT or LLVM to return. The system's ends the
    # process at once, and `render.files` suspends it while there is a scratch file to remove.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    from catalog.cli.main import main

    main()


if __name__ == "__main__":
    start()
