"""Prints the line and the verdict of each example of a page, as Python's `doctest` has them."""

import doctest
import re
import sys
from typing import Any


class Runner(doctest.DocTestRunner):
    def report_success(self, out: Any, test: Any, example: doctest.Example, got: str) -> None:
        out(f"{example.lineno + 1} passed\n")

    def report_failure(self, out: Any, test: Any, example: doctest.Example, got: str) -> None:
        out(f"{example.lineno + 1} failed\n")

    def report_unexpected_exception(
        self, out: Any, test: Any, example: doctest.Example, exc_info: Any
    ) -> None:
        out(f"{example.lineno + 1} failed\n")


with open(sys.argv[1], encoding="utf-8") as page:
    # A fence ends an expectation, as a blank line does.
    text = re.sub(r"(?m)^ *```.*$", "", page.read())
parsed = doctest.DocTestParser().get_doctest(text, {"__name__": "__main__"}, "page", "page", 0)
Runner(verbose=False).run(parsed, out=sys.stdout.write)
