"""What authors would run in the place of refcheck: `doctest PAGE...` or `cmark SPECIFICATION`."""

import re
import sys


def with_doctest(text: str) -> int:
    import doctest

    # A closing fence is no output.
    text = re.sub(r"(?m)^ *```.*$", "", text)
    page = doctest.DocTestParser().get_doctest(text, {"__name__": "__main__"}, "page", "page", 0)
    return doctest.DocTestRunner(verbose=False).run(page).attempted


def with_cmark(text: str) -> int:
    import subprocess

    pairs = re.findall(r"(?ms)^`{32} example\n(.*?)^\.\n(.*?)^`{32}$", text.replace("→", "\t"))
    for given, expected in pairs:
        if (
            subprocess.check_output(["cmark", "--unsafe"], input=given.encode())
            != expected.encode()
        ):
            print("differs:", given)
    return len(pairs)


check = with_doctest if sys.argv[1] == "doctest" else with_cmark
for name in sys.argv[2:]:
    with open(name, encoding="utf-8") as file:
        if not check(file.read()):
            sys.exit(2)
