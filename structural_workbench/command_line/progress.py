"""Shows on standard error how long work is getting on. Short work shows nothing."""

import shutil
import sys
import threading
import time
from typing import Self

_FIRST_AFTER = 1.0  # seconds
_TERMINAL_INTERVAL = 0.2
_LOG_INTERVAL = 2.0


class ProgressDisplay:
    """Call it with each stage and the share that is done.

    A thread does the showing, because one stage, such as a factorisation, may be most of the work.
    """

    def __init__(self, quiet: bool = False, first_after: float = _FIRST_AFTER) -> None:
        self._stage = ("Starting", 0.0)
        self._wait = None if quiet else first_after
        self._finished = threading.Event()
        self._thread = threading.Thread(target=self._show, daemon=True)

    def __call__(self, text: str, share: float) -> None:
        self._stage = (text, share)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *exception: object) -> None:
        self._finished.set()
        self._thread.join()

    def _show(self) -> None:
        started, wait, logged = time.monotonic(), self._wait, None
        on_terminal, width = sys.stderr.isatty(), shutil.get_terminal_size().columns - 1
        while not self._finished.wait(wait):
            text, share = stage = self._stage
            line = f"{share:4.0%} {time.monotonic() - started:4.0f} s  {text}"
            if on_terminal:
                print(f"\r{line:<{width}.{width}}", end="", file=sys.stderr, flush=True)
            elif stage != logged:
                print(line, file=sys.stderr, flush=True)
            wait, logged = _TERMINAL_INTERVAL if on_terminal else _LOG_INTERVAL, stage
        if on_terminal and logged:
            print(f"\r{'':<{width}}\r", end="", file=sys.stderr, flush=True)
