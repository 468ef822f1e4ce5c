"""Running the explorer's searches, one at a time."""

import sys
import threading
from collections.abc import Callable

from moakit.support.progress import stoppable


class Worker:
    """Work runs on a thread of its own, which leaves the kernel free to hear Stop.

    `inline` work runs in the click's own callback, and only the kernel's interrupt stops it.
    That is the default on Colab, which is reported not to show what a thread does to a widget.

    Args:
        changed: is called when work begins, and when it has ended.
    """

    def __init__(self, inline: bool | None, changed: Callable[[], None]) -> None:
        self.inline = "google.colab" in sys.modules if inline is None else bool(inline)
        self.stop, self._idle, self._changed = threading.Event(), threading.Event(), changed
        self._starting, self.busy = threading.Lock(), False
        self._idle.set()

    def start(self, work: Callable[[], None]) -> None:
        with self._starting:
            if self.busy:  # a second click arrived before the button was disabled
                return
            self.busy = True
            self._idle.clear()
            self.stop.clear()
            self._changed()
        if self.inline:
            self._run(work)
        else:
            threading.Thread(target=self._run, args=(work,), daemon=True).start()

    def wait(self, seconds: float | None) -> bool:
        return self._idle.wait(seconds)

    def _run(self, work: Callable[[], None]) -> None:
        try:
            with stoppable(self.stop):
                work()
        finally:
            with self._starting:
                self.busy = False
                self._changed()
                self._idle.set()
