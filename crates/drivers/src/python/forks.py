"""Makes a process for each page, out of one in which no example ever runs. Linux only.

Where that is wanted, this file is put in front of `driver.py`.
"""

import gc
import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

# What libraries often import. None has parts that a page could then use without importing them.
COMMON_MODULES = (
    "contextlib datetime decimal ipaddress linecache locale random re shutil socket string "
    "struct tempfile textwrap threading typing weakref"
)

# Python resolves these as it starts, from the folder that it starts in.
PATH_VARIABLES = ("PYTHONHOME", "PYTHONPATH", "PYTHONPYCACHEPREFIX", "PYTHONUSERBASE")

STANDARD_SIGNALS = range(1, 32)


def stamp(path: str) -> int:
    return os.stat(path).st_mtime_ns if os.path.exists(path) else 0


class Forks:
    def __init__(self, program: str, is_pyenv: bool) -> None:
        self.program, self.is_pyenv = program, is_pyenv
        self.stamps = list(map(stamp, sys.path))
        self.farewells, self.farewell = os.pipe()
        os.set_blocking(self.farewells, False)
        # The core of `signal`, which takes longer to import.
        self.signals = __import__("_signal")
        self.usual_mask = self.signals.pthread_sigmask(self.signals.SIG_BLOCK, [])

    def are_faithful(self) -> bool:
        """Whether a fork is as good as running the command again, in any folder."""
        paths = [path for name in PATH_VARIABLES for path in (os.getenv(name) or "/").split(":")]
        try:
            return (
                # Before 3.7, each fork would draw the same random numbers.
                hasattr(os, "register_at_fork")
                # Any other wrapper may do something else for another page.
                and (self.is_pyenv or os.path.samefile(self.program, "/proc/self/exe"))
                and len(os.listdir("/proc/self/task")) == 1
                and all(map(os.path.isabs, paths))
                # A page may have installed something.
                and self.stamps == list(map(stamp, sys.path))
            )
        except OSError:
            return False

    def prepare(self, load: "Callable[[str], None]") -> None:
        gc.disable()
        load(COMMON_MODULES)
        # A collection would make each fork copy the memory of all that is loaded by now.
        gc.freeze()
        gc.enable()

    def fork(self, directory: str, page: str) -> "int | None":
        """Gives nothing in the fork. Here it waits, and gives what the fork passed to `leave`."""
        # What a page sends to its process group is not meant for this process.
        self.signals.pthread_sigmask(self.signals.SIG_BLOCK, STANDARD_SIGNALS)
        fork = os.fork()
        if not fork:
            self.move(directory, page)
            return None
        status = os.waitpid(fork, 0)[1]
        try:
            return int(os.read(self.farewells, 32))
        except BlockingIOError:
            if os.WIFSIGNALED(status):
                self.die_of(os.WTERMSIG(status))
            os._exit(os.WEXITSTATUS(status))

    def leave(self, number: int) -> None:
        """Ends the fork. If it ends in any other way, the process that made it does the same."""
        os.write(self.farewell, b"%d" % number)
        os._exit(0)

    def move(self, directory: str, page: str) -> None:
        """Makes the fork look as if the command had been run for its page."""
        self.signals.pthread_sigmask(self.signals.SIG_SETMASK, self.usual_mask)
        os.chdir(directory)
        os.environ["REFCHECK_PAGE"] = page
        if self.is_pyenv:
            first = os.getenv("PWD")
            for name in ("OLDPWD", "PWD", "PYENV_DIR"):
                if first and os.getenv(name) == first:
                    os.environ[name] = os.getcwd()

    def die_of(self, signal: int) -> None:
        if signal != self.signals.SIGKILL:
            self.signals.signal(signal, self.signals.SIG_DFL)
        self.signals.pthread_sigmask(self.signals.SIG_UNBLOCK, [signal])
        os.kill(os.getpid(), signal)
