"""Runs the examples of one page in `__main__`, and speaks refcheck's engine protocol.

Each page starts a process, so this imports only what Python has loaded anyway. How an example is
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

    Message = dict[str, Any]

ONLY_AST = 0x400
ESCAPES = {code: f"\\u{code:04x}" for code in [*range(0x20), ord('"'), ord("\\")]}
JSON_NAMES = {"true": True, "false": False, "null": None}


def encode(text: str) -> bytes:
    return text.encode("utf-8", "backslashreplace")


def send(descriptor: int, data: bytes, write: "Any" = os.write) -> None:
    while data:
        data = data[write(descriptor, data) :]


def as_json(value: object) -> str:
    if isinstance(value, str):
        return f'"{encode(value).decode().translate(ESCAPES)}"'
    if isinstance(value, list):
        return "[" + ",".join(map(as_json, value)) + "]"
    if isinstance(value, dict):
        return "{" + ",".join(f'"{key}":{as_json(item)}' for key, item in value.items()) + "}"
    return "null" if value is None else str(value)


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


class Driver:
    def __init__(self) -> None:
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

    def serve(self) -> None:
        send(self.replies, b"ready\n")
        for line in self.requests:
            # What refcheck writes as JSON reads as Python too.
            request = eval(line, JSON_NAMES)
            reply = getattr(self, request["op"])(request)
            if os.getpid() != self.process:
                os._exit(0)  # The child of an example's `fork`.
            send(self.screen, self.end if request["op"] != "hello" else b"")
            send(self.replies, encode(as_json({**reply, "id": request["id"]}) + "\n"))

    def hello(self, request: "Message") -> "Message":
        self.end, self.lead_up = encode(request["end"]), encode(request["lead_up"])
        # Every import looks into each of these, so none stands twice.
        own = [*request["folders"], os.getcwd()]
        sys.path[:] = dict.fromkeys([*own, *filter(None, sys.path)])
        sys.dont_write_bytecode = True
        version = ".".join(map(str, sys.version_info[:3]))
        return {"protocol": 1, "names": ["python", sys.implementation.name], "version": version}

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
# Temporary files are cleaned up, but no time goes into freeing memory or waiting for threads.
if "atexit" in sys.modules:
    sys.modules["atexit"]._run_exitfuncs()
os._exit(0)
