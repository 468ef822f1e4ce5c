import ctypes
import signal

import numba
import pytest
from numba.core import event

import moakit  # noqa: F401  (it registers the listener)


class Interrupter(event.Listener):
    """Ctrl-C arrives while compiled code is calling back into Python, as LLVM does."""

    def __init__(self, after):
        self.left = after

    def on_start(self, _):
        self.left -= 1
        if self.left == 0:
            ctypes.CFUNCTYPE(None)(lambda: signal.raise_signal(signal.SIGINT))()

    def on_end(self, _):
        pass


@pytest.mark.parametrize("after", [1, 12])
def test_an_interrupt_while_compiling_arrives_and_the_next_call_works(after):
    double, before = numba.njit(lambda x: 2 * x), signal.getsignal(signal.SIGINT)
    with (
        event.install_listener("numba:llvm_lock", Interrupter(after)),
        pytest.raises(KeyboardInterrupt),
    ):
        double(1)
    assert double(2) == 4
    assert signal.getsignal(signal.SIGINT) is before
