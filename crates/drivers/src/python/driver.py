"""Runs the examples of one page in `__main__`, and speaks refcheck's engine protocol.

A page may have to start a Python of its own, so this imports next to nothing. How an example is
compiled and how its exception is told follow the standard library's `doctest`.
"""

# Running any code, and catching whatever it raises, is this file's job.
# ruff: noqa: S102, BLE001

import io
import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from forks import Forks  # noqa: TC004

    Message = dict[str, Any]

ONLY_AST = 0x400


def json_tools() -> "tuple[Any, Any]":
    """What reads a value, and what quotes a string. Importing all of `json` is slow."""
    try:
        core = __import__("_json")
    except ImportError:
        import json

        return json.JSONDecoder().raw_decode, json.JSONEncoder().encode

    class Options:
        strict, object_hook, object_pairs_hook = True, None, None
        parse_float, parse_int, parse_constant = float, int, float

    return core.make_scanner(Options), core.encode_basestring


scan, quote = json_tools()


def encode(text: str) -> bytes:
    return text.encode("utf-8", "backslashreplace")


def send(descriptor: int, data: bytes, write: "Any" = os.write) -> None:
    while data:
        data = data[write(descriptor, data) :]


def as_json(value: object) -> str:
    if isinstance(value, str):
        return str(quote(encode(value).decode()))
    if isinstance(value, list):
        return "[" + ",".join(map(as_json, value)) + "]"
    if isinstance(value, dict):
        return "{" + ",".join(f'"{key}":{as_json(item)}' for key, item in value.items()) + "}"
    return "null" if value is None else str(value).lower()


def describe(error: BaseException) -> str:
    """The end of its traceback. Importing `traceback` would take longer than most pages do."""
    kind = type(error)
    module = "" if kind.__module__ in ("__main__", "builtins") else f"{kind.__module__}."
    try:
        message = str(error.msg if isinstance(error, SyntaxError) else error)
    except Exception:
        message = "<exception str() failed>"
    notes = getattr(error, "__notes__", None) if sys.version_info >= (3, 11) else None
    line = module + kind.__qualname__ + (message and f": {message}")
    return "\n".join([line, *map(str, notes if isinstance(notes, list) else [])])


class Output(io.StringIO):
    """`sys.stdout`. It keeps what `doctest` would see, and passes it on as a terminal would."""

    def __init__(self) -> None:
        super().__init__()
        self.__dict__["buffer"] = io.FileIO(1, "w", closefd=False)
        self.pending = ""

    def write(self, text: str) -> int:
        count = super().write(text)
        self.pending += text
        if "\n" in text or len(self.pending) > 8192:
            self.flush()
        return count

    def flush(self) -> None:
        text, self.pending = self.pending, ""
        send(1, encode(text))

    def fileno(self) -> int:
        return 1

    def close(self) -> None:
        pass

    def take(self) -> str:
        self.flush()
        text = self.getvalue()
        self.seek(0)
        self.truncate()
        return text


def finish() -> None:
    """Cleans up temporary files. No time goes into freeing memory or waiting for threads."""
    if "atexit" in sys.modules:
        sys.modules["atexit"]._run_exitfuncs()


class Library:
    """Modules of the standard library that are loaded ahead of the page."""

    def __init__(self) -> None:
        given = os.getenv("PYTHONPATH", "").split(os.pathsep)
        self.users_folders = [os.path.abspath(folder) for folder in given if folder]
        self.first_modules = {*sys.modules, *sys.builtin_module_names}

    def load(self, names: str) -> None:
        path = sys.path
        sys.path = [folder for folder in path if folder not in self.users_folders]
        for name in names.split():
            try:
                __import__(name)
            except ImportError:
                pass  # A minimal installation lacks some.
        sys.path = path

    def yield_to(self, folders: "list[str]") -> None:
        """Forgets all that was loaded, if the user has a module of such a name."""
        loaded = set(sys.modules) - self.first_modules
        for folder in {*folders, *self.users_folders}:
            try:
                files = [name.partition(".") for name in os.listdir(folder)]
            except OSError:
                continue
            if any(name in loaded and kind in ("", "py") for name, _, kind in files):
                for name in loaded:
                    sys.modules.pop(name, None)


class Driver:
    def __init__(self) -> None:
        sys.stdout.flush()
        # Copies of descriptors are not inherited, so no child gets at the protocol.
        self.requests = io.BufferedReader(io.FileIO(os.dup(0)))
        self.replies, self.screen = os.dup(1), os.dup(2)
        self.nowhere = os.open(os.devnull, os.O_RDWR)
        os.dup2(self.nowhere, 0)
        os.dup2(self.screen, 1)
        self.output = sys.stdout = Output()
        self.process = os.getpid()
        self.names = vars(sys.modules["__main__"])
        self.sources: Message = {}
        self.count, self.mode = 0, ""
        self.end = self.lead_up = b""
        self.forks: Forks | None = None
        sys.path[:] = filter(None, sys.path)
        sys.dont_write_bytecode = True
        self.library = Library()
        # As under `doctest`, `import collections` brings this along.
        self.library.load("collections.abc")

    def serve(self) -> None:
        send(self.replies, b"refcheck is ready\n")
        for line in self.requests:
            request = scan(line.decode(), 0)[0]
            reply = getattr(self, request["op"])(request)
            if os.getpid() != self.process:
                os._exit(0)  # The child of an example's `fork`.
            send(self.screen, self.end)
            send(self.replies, encode(as_json({"id": request["id"], **reply}) + "\n"))

    def hello(self, request: "Message") -> "Message":
        self.end, self.lead_up = encode(request["end"]), encode(request["lead_up"])
        wish, is_fork = request["fork"], False
        if wish:
            self.forks = self.forks or Forks(wish["program"], wish["is_pyenv"])
            is_fork = self.forks.are_faithful()
        if self.forks and is_fork:
            self.forks.prepare(self.library.load)
            farewell = self.forks.fork(wish["directory"], wish["page"])
            if farewell is not None:
                os.set_blocking(self.screen, True)  # The page may have changed that for both.
                return {"id": farewell}
            self.process = os.getpid()
        folders = [*request["folders"], os.getcwd()]
        self.library.yield_to(folders)
        # Every import looks into each of these, so none stands twice.
        sys.path[:] = dict.fromkeys([*folders, *sys.path])
        names, version = ["python", sys.implementation.name], sys.version_info[:3]
        version_text = ".".join(map(str, version))
        return {"protocol": 1, "names": names, "version": version_text, "is_fork": is_fork}

    def leave(self, request: "Message") -> None:
        """The process that made this fork replies, once this one is gone."""
        finish()
        if self.forks:
            self.forks.leave(request["id"])

    def check(self, request: "Message") -> "Message":
        try:
            compile(request["input"] + "\n", "<example>", "exec", ONLY_AST, True)
        except (SyntaxError, ValueError) as error:
            message = getattr(error, "msg", str(error))
            return {"error": message, "line": getattr(error, "lineno", None)}
        return {}

    def evaluate(self, request: "Message") -> "Message":
        code, mode = request["input"] + "\n", request["mode"]
        name = self.remember(code)
        if mode != self.mode:
            self.mode = mode
            os.dup2(self.nowhere if mode == "prompt" else self.screen, 2)
        # A page that expects an error expects it of the last statement.
        blame = "fault" if mode == "statement" else "error"
        try:
            if mode == "prompt":
                exec(compile(code, name, "single", 0, True), self.names)
                reply: Message = {}
            else:
                lead_up, last, result = self.split(code, name)
                exec(lead_up, self.names)
                if mode == "statement":
                    self.flush()
                    send(self.screen, self.lead_up)
                blame = "error"
                exec(last, self.names)
                value = eval(result, self.names) if result else None
                reply = {"value": repr(value), "string": value if isinstance(value, str) else None}
        except BaseException as error:
            reply = {blame: describe(error)}
        return {**reply, "printed": self.flush()}

    def split(self, code: str, name: str) -> "tuple[Any, Any, Any]":
        """The code before the last statement, that statement, and what gives its value."""
        import _ast

        tree: Any = compile(code, name, "exec", ONLY_AST, True)
        last, result = tree.body[-1:], None
        del tree.body[-1:]
        lead_up = compile(tree, name, "exec", 0, True)
        if last and isinstance(last[0], _ast.Expr):
            result = compile(_ast.Expression(last.pop().value), name, "eval", 0, True)
        elif last and isinstance(last[0], (_ast.Assign, _ast.AugAssign, _ast.AnnAssign)):
            target = last[0].targets[0] if isinstance(last[0], _ast.Assign) else last[0].target
            result = getattr(target, "id", None)
        tree.body = last
        return lead_up, compile(tree, name, "exec", 0, True), result

    def remember(self, code: str) -> str:
        """A file name for `code`, under which `inspect` finds it once that is imported."""
        self.count += 1
        name = f"<example {self.count}>"
        self.sources[name] = (len(code), None, code.splitlines(True), name)
        if "linecache" in sys.modules:
            sys.modules["linecache"].cache.update(self.sources)
            self.sources.clear()
        return name

    def flush(self) -> str:
        for stream in (sys.__stdout__, sys.__stderr__):
            if stream and not stream.closed:
                stream.flush()
        return self.output.take()


Driver().serve()
finish()
os._exit(0)
