"""The kernel that runs a notebook, and its end when a run is interrupted."""

import contextlib
import logging
import os
import signal
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager

from poreperm.files.output import uninterrupted

_started: list[AsyncKernelManager] = []


class ThisPython(AsyncKernelManager):
    """A kernel of the running Python, whatever others are installed.

    It talks over private sockets where they exist, since parallel kernels race for TCP ports.
    """

    def __init__(self, **options: Any) -> None:
        options["kernel_spec_manager"] = KernelSpecManager(kernel_dirs=[])
        if os.name == "posix":
            self._sockets = tempfile.TemporaryDirectory()
            options |= {"transport": "ipc", "ip": str(Path(self._sockets.name, "kernel"))}
        super().__init__(**options)

    async def start_kernel(self, **options: Any) -> None:  # type: ignore[override]
        """An interrupt waits until the new process is known, so that it can be ended."""
        with uninterrupted() as held:
            await super().start_kernel(**options)
            _started.append(self)
        for number in held:
            signal.raise_signal(number)

    async def interrupt_kernel(self) -> None:  # type: ignore[override]
        """Shutting down interrupts first, which makes an idle kernel print a false error."""


@contextlib.contextmanager
def supervised() -> Iterator[None]:
    """Tidy up after nbclient.

    It takes over SIGTERM and does not give it back. When interrupted it logs a trace, and it
    abandons a kernel that is not ready yet.
    """
    handler = signal.getsignal(signal.SIGTERM)
    for name in "asyncio", "papermill":
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, handler)
        while _started:
            if process := getattr(_started.pop().provisioner, "process", None):
                process.kill()
                process.wait()
