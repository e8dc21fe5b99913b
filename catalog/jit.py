"""How a numerical loop is compiled."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar, cast

from numba import njit
from numba.core.event import Listener, install_listener

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile on first use, release the GIL, and cache the code if any folder can be written."""
    try:
        dispatcher: Any = njit(cache=True, nogil=True)(function)
    except RuntimeError:  # numba found nowhere to put its cache
        dispatcher = njit(nogil=True)(function)
    if hasattr(dispatcher, "compile"):  # not under NUMBA_DISABLE_JIT
        dispatcher.compile = _interrupts_between_passes()(dispatcher.compile)
    return cast(Function, dispatcher)


class _Interrupt(Listener):
    """Notes Ctrl-C, and raises it when the compiler next starts or ends a pass."""

    pressed = False

    def note(self, *_signal: Any) -> None:
        self.pressed = True

    def on_start(self, event: Any = None) -> None:
        if self.pressed:
            raise KeyboardInterrupt

    on_end = on_start


@contextmanager
def _interrupts_between_passes() -> Iterator[None]:
    """Raised at once, Ctrl-C tends to land in a callback from LLVM, which loses it or crashes."""
    on_main = threading.current_thread() is threading.main_thread()
    if not on_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    interrupt = _Interrupt()
    signal.signal(signal.SIGINT, interrupt.note)
    try:
        with install_listener("numba:run_pass", interrupt):
            yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
    interrupt.on_end()
