"""Serves the functions of a user's file. binding.go describes the arguments and a binding."""

import ast
import inspect
import io
import json
import os
import re
import signal
import sys
import traceback

import needlebench

PATH, FOLDER, BINDING, ABILITIES = sys.argv[1:5]
# What a fragment from a coding site takes for granted.
PRELUDE = "import bisect, collections, functools, itertools, math, re, string, sys\nfrom typing import *\nfrom collections import *"
failed_imports = []


class Printed(io.TextIOBase):
    """Takes the place of standard output."""

    pieces = None  # or a list, while they are wanted

    def write(self, piece):
        if self.pieces is not None:
            self.pieces.append(piece)
        return len(piece)


def give_up(*_):
    raise KeyboardInterrupt  # which few loops catch


def load() -> dict:
    """Runs the file a statement at a time, so that a demonstration which fails costs nothing."""
    try:
        with open(PATH, encoding="utf-8") as file:
            tree = ast.parse(file.read(), PATH)
    except SyntaxError as error:
        sys.exit(f"{PATH}:{error.lineno}: {type(error).__name__}: {error.msg}\n{(error.text or '').rstrip()}")
    module = sys.modules["checked"] = type(sys)("checked")
    module.__file__ = PATH
    exec(PRELUDE, vars(module))
    set_alarm = getattr(signal, "alarm", lambda _: None)
    if hasattr(signal, "SIGALRM"):
        signal.signal(signal.SIGALRM, give_up)
    lazy_annotations = __import__("__future__").annotations.compiler_flag
    for statement in tree.body:
        set_alarm(1)
        try:
            exec(compile(ast.Module([statement], []), PATH, "exec", lazy_annotations), vars(module))
        except ImportError as error:
            failed_imports.append(f"{PATH}:{statement.lineno}: {error}")
        except BaseException:
            pass
        set_alarm(0)
    return vars(module)


def is_own(function) -> bool:
    code = getattr(inspect.unwrap(function), "__code__", None) if callable(function) else None
    return code is not None and code.co_filename == PATH


def required(function) -> list:
    parameters = inspect.signature(function).parameters.values()
    return [p.name for p in parameters if p.default is p.empty and p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)]


def functions_of(names: dict):
    """Yields each one's name, its constructor's parameters, its own, and a way to call it with both."""
    for name, value in list(names.items()):
        if not inspect.isclass(value):
            if is_own(value):
                yield name, [], required(value), value
            continue
        for member, raw in vars(value).items() if value.__module__ == "checked" else ():
            method = getattr(value, member, None)
            if member.startswith("__") and member.endswith("__") or not is_own(method):
                continue
            if isinstance(raw, (staticmethod, classmethod)):
                yield f"{name}.{member}", [], required(method), method
                continue
            built = required(value) if value.__init__ is not object.__init__ else []

            def call(*arguments, cls=value, method=method, n=len(built)):
                return method(cls(*arguments[:n]), *arguments[n:])

            yield f"{name}.{member}", built, required(method)[1:], call


def numbers_in(text: str) -> list:
    return [int(number) for number in re.findall(r"-1\b|[0-9]{1,15}", text)]


def numbers_of(result) -> list:
    if result is None or result is False:
        return [-1]
    if isinstance(result, int):
        return [result]
    if isinstance(result, str):
        return numbers_in(result)
    items = sorted(result) if isinstance(result, (set, frozenset)) else list(result)
    if items and type(items[0]) is not int:
        if isinstance(result, tuple) and isinstance(items[0], list):  # positions, and then a tally of steps
            return numbers_of(items[0])
        return [int(item[0] if isinstance(item, (tuple, list)) else -1 if item is None else item) for item in items]
    return items


class Text:
    def __init__(self, data: bytes):
        self.data, self.string = data, data.decode("utf-8", "surrogateescape")


def bind(spec: str):
    """Returns a function of a text, a pattern and a table."""
    index, roles, flags = spec.split(".")
    function = FUNCTIONS[int(index)][3]
    if roles == "TP":
        return lambda text, pattern, _: function(text, pattern)
    if roles == "PT":
        return lambda text, pattern, _: function(pattern, text)

    def call(text, pattern, table):
        values = {"T": text, "P": pattern, "N": len(text), "M": len(pattern), "Z": 0, "Q": 101, "D": 256, "L": table, "E": []}
        if "B" in roles:
            values["B"] = [0] * (len(pattern) + 2)
        result = function(*[values[role] for role in roles])
        return values["B"] if "B" in roles else values["E"] if "E" in roles else result

    return call


def explain(error: BaseException) -> Exception:
    if isinstance(error, NameError) and failed_imports:
        return needlebench.Unsupported(failed_imports[0])
    lines = [line for frame, line in traceback.walk_tb(error.__traceback__) if frame.f_code.co_filename == PATH]
    return type(type(error).__name__, (Exception,), {})(f"{error} ({PATH}:{lines[-1]})" if lines else str(error))


def choose(op: str, patterns: list, _) -> needlebench.Search:
    spec = op[1:] if op.startswith("=") else BINDING
    if spec == "builtin":
        return lambda text: (text.string.find(patterns[0].string),)
    first, _, second = spec.partition("/")
    call, setup, flags = bind(first), second and bind(second), first.split(".")[2]
    is_printed, takes_bytes = "p" in flags, "b" in flags
    pattern = patterns[0].data if takes_bytes else patterns[0].string

    def search(held: Text) -> list:
        text = held.data if takes_bytes else held.string
        try:
            table = setup(text, pattern, None) if setup else None
            printed.pieces = [] if is_printed else None
            if "t" in flags:  # a table is made of the text, so that one request can carry many
                return numbers_of(call(text, text, None))
            result = call(text, pattern, table)
            return numbers_in("".join(printed.pieces)) if is_printed else numbers_of(result)
        except BaseException as error:
            raise explain(error) from None

    return search


os.chdir(os.path.dirname(PATH))
sys.path.append(FOLDER)
sys.stdin = io.TextIOWrapper(io.BytesIO())
printed = sys.stdout = Printed()
FUNCTIONS = list(functions_of(load()))
if BINDING == "list":
    for name, built, own, _ in FUNCTIONS:
        signature = {"Name": name, "Built": len(built), "Params": [{"Name": p} for p in built + own]}
        print("\n@function", json.dumps(signature), file=sys.__stdout__)
else:
    needlebench.serve(ABILITIES, choose, Text)
