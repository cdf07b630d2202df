"""Calls the functions of a user's file. caller.go describes the protocol."""

import __future__
import ast
import dis
import inspect
import json
import os
import sys
import tempfile
import threading
import time
import traceback
import types

PATH, FOLDER, SKIPPED = sys.argv[1], sys.argv[2], sys.argv[3:]
# What a fragment from a coding site takes for granted.
PRELUDE = "import bisect, collections, functools, itertools, math, re, string, sys\nfrom typing import *\nfrom collections import *"
LAZY_ANNOTATIONS = __future__.annotations.compiler_flag

requests, replies = open(os.dup(0), "r"), open(os.dup(1), "w")


def send(line: str) -> None:
    replies.write("\n@" + line + "\n")
    replies.flush()


def attach(descriptor: int):
    """Puts a temporary file in the place of standard input or output, however the user's code reaches that."""
    file = tempfile.TemporaryFile(buffering=0)
    os.dup2(file.fileno(), descriptor)
    return file


def reset_streams(given: bytes = b"") -> None:
    for descriptor, file, content in ((0, stdin, given), (1, stdout, b"")):
        file.seek(0)
        file.truncate()
        file.write(content)
        file.seek(0)
        os.dup2(file.fileno(), descriptor)  # a program may have closed it
    sys.stdin = sys.__stdin__ = open(0, encoding="utf-8", closefd=False)
    sys.stdout = sys.__stdout__ = open(1, "w", encoding="utf-8", errors="replace", closefd=False)


def take_printed() -> bytes:
    if not sys.stdout.closed:
        sys.stdout.flush()
    size = stdout.tell()
    stdout.seek(0)
    printed = stdout.read(size)
    stdout.seek(0)
    return printed


def new_module(name: str) -> dict:
    module = sys.modules[name] = types.ModuleType(name)
    module.__file__, module.__package__ = PATH, PACKAGE
    exec(PRELUDE, vars(module))
    return vars(module)


def find_package() -> str:
    """Lets the file import its neighbours, by their own names or as members of a package."""
    folder, parts = FOLDER, []
    sys.path.append(folder)
    while os.path.exists(os.path.join(folder, "__init__.py")) and os.path.dirname(folder) != folder:
        folder, last = os.path.split(folder)
        parts.insert(0, last)
    sys.path.append(folder)
    return ".".join(parts)


def names_set_by(statement):
    for node in ast.walk(statement):
        if isinstance(node, ast.alias):
            yield (node.asname or node.name).split(".")[0]
        elif isinstance(node, (ast.FunctionDef, ast.ClassDef)):
            yield node.name
        elif isinstance(getattr(node, "ctx", None), ast.Store) or isinstance(node, ast.Attribute):
            yield getattr(getattr(node, "value", node), "id", None)


def load() -> dict:
    """Runs the file a statement at a time, so that a demonstration which fails costs nothing."""
    names, statements = new_module("checked"), tree.body
    for statement in statements:
        tree.body, line = [statement], statement.lineno
        send("at %d" % line)
        try:
            if str(line) in SKIPPED:
                raise TimeoutError("it does not end, or it crashes")
            exec(compile(tree, PATH, "exec", LAZY_ANNOTATIONS), names)
        except BaseException as error:
            for name in names_set_by(statement):
                if not isinstance(names.get(name), types.ModuleType):
                    failures.setdefault(name, "line %d, at the top level, fails: %s" % (line, describe(error)))
    tree.body = statements
    for name in {"xrange", "raw_input", "unichr", "unicode", "basestring", "long"} - set(names):
        failures[name] = "it uses %s, which only Python 2 has" % name
    return names


def describe(error: BaseException) -> str:
    return "%s: %s" % (type(error).__name__, error) if str(error) else type(error).__name__


def code_of(value):
    code = getattr(inspect.unwrap(value), "__code__", None) if callable(value) else None
    return code if isinstance(code, types.CodeType) and code.co_filename == PATH else None


def globals_of(code):
    yield from (step.argval for step in dis.get_instructions(code) if step.opname == "LOAD_GLOBAL")
    for inner in code.co_consts:
        if isinstance(inner, types.CodeType):
            yield from globals_of(inner)


def add(name: str, function, call, hidden: int, **facts) -> None:
    """Lists a function, less so many of its first parameters."""
    code, parameters = code_of(function), []
    if code:
        kinds = (inspect.Parameter.POSITIONAL_ONLY, inspect.Parameter.POSITIONAL_OR_KEYWORD)
        parameters = [p for p in inspect.signature(function).parameters.values() if p.kind in kinds][hidden:]
        lacking = [n if n in failures else "*" for n in globals_of(code) if n in failures or n not in names and n not in names["__builtins__"]]
        facts.update(Line=code.co_firstlineno, Lacks=failures.get(lacking[0], "") if lacking else "")
    params = [{"Name": p.name, "Type": "" if p.annotation is p.empty else str(p.annotation)} for p in parameters]
    send("function " + json.dumps(dict(facts, Name=name, Params=params, Optional=sum(p.default is not p.empty for p in parameters))))
    functions.append(call)


class StandIn:
    """Is self, for a method that was copied without its class."""

    def __getattr__(self, name):
        if not code_of(names.get(name)):
            raise AttributeError(name)
        return types.MethodType(names[name], self)


def add_class(name: str, cls: type) -> None:
    add(name, cls.__init__, cls, 1, Makes=name)
    members = {member: raw for base in reversed(cls.__mro__) for member, raw in vars(base).items()}
    for member, raw in members.items():
        if inspect.isclass(raw) and raw.__qualname__ == cls.__qualname__ + "." + member:
            add_class(name + "." + member, raw)
        elif isinstance(raw, (staticmethod, classmethod)) and code_of(raw.__func__):
            add(name + "." + member, getattr(cls, member), getattr(cls, member), 0)
        elif code_of(raw) and member != "__init__":
            add(name + "." + member, raw, raw, 1, Owner=name)


def add_functions() -> None:
    seen = set()
    for name, value in list(names.items()):
        if id(value) in seen:
            continue
        seen.add(id(value))
        if inspect.isclass(value) and value.__module__ == "checked":
            add_class(name, value)
        elif code_of(value) and code_of(value).co_varnames[:1] == ("self",) and not inspect.ismethod(value):
            add(name, value, lambda *given, method=value: method(StandIn(), *given), 1)
        elif code_of(value):
            add(name, value, value, 0)


def run_program(given: str) -> None:
    reset_streams(given.encode())
    before = set(threading.enumerate())
    try:
        exec(program, new_module("__main__"))
    except SystemExit:
        pass
    for thread in set(threading.enumerate()) - before:
        thread.join()


def read_values(words: list, in_bytes: bool) -> list:
    values = into = []
    for word in words:
        if word[0] == "s":
            data = bytes.fromhex(word[1:])
            into.append(data if in_bytes else data.decode("utf-8", "surrogateescape"))
        elif word == "[":
            into = []
            values.append(into)
        elif word == "]":
            into = values
        else:
            into.append(int(word))
    return values


def spell(value, depth: int = 0) -> str:
    kind = type(value)
    if kind is int:
        return str(value)
    if value is None or kind is bool:
        return "N" if value is None else "T" if value else "F"
    if isinstance(value, (str, bytes, bytearray)):
        return "s" + (value.encode("utf-8", "replace") if isinstance(value, str) else value).hex()
    if hasattr(value, "__index__") and not hasattr(value, "__len__") or kind is float and value.is_integer():
        return str(int(value))
    if kind is list and all(type(item) is int for item in value):
        return " ".join(["[", *map(str, value), "]"])
    if depth < 4 and (isinstance(value, dict) or kind.__module__ == "checked" and hasattr(value, "__dict__") and not hasattr(value, "__iter__")):
        opening, items = "<", [part for pair in (value if isinstance(value, dict) else vars(value)).items() for part in pair]
    elif depth < 4 and hasattr(value, "__iter__"):
        opening, items = "(" if isinstance(value, tuple) else "{" if isinstance(value, (set, frozenset)) else "[", value
    else:
        return "?" + ("a " + kind.__name__).encode().hex()
    return " ".join([opening, *[spell(item, depth + 1) for item in items], "]"])


def make_step(word: str):
    """Returns a function that adds its result to the slots."""
    number, *places = word.split(",")
    function = run_program if number == "main" else str.find if number == "builtin" else functions[int(number)]
    if "*" in word:
        items = int(next(place for place in places if place[0] == "*")[1:])

        def each(slots):
            for i, item in enumerate(slots[items]):
                function(*[item if place[0] == "*" else i if place == "#" else slots[int(place)] for place in places])

        return each
    places = [int(place) for place in places]
    if len(places) == 2:
        return lambda slots, first=places[0], second=places[1]: function(slots[first], slots[second])
    return lambda slots: function(*[slots[place] for place in places])


class Batch:
    def __init__(self, cases: str, kept: str, _, flags: str, *steps: str):
        self.kept, self.is_printed, self.steps = int(kept), "p" in flags, [make_step(step) for step in steps]
        self.cases = [read_values(requests.readline().split(), "b" in flags) for _ in range(int(cases))]
        self.lists = [at for at, value in enumerate(self.cases[0]) if type(value) is list]
        self.built = None

    def run(self, case: list, steps: list) -> list:
        slots = case[:]
        for at in self.lists:
            slots[at] = slots[at][:]
        for step in steps:
            result = step(slots)
            slots.append(list(result) if hasattr(result, "__next__") else result)
        return slots

    def answer(self, slots: list) -> str:
        kept = spell(slots[self.kept]) if self.kept >= 0 else "N"
        return "@ok %s %s %s\n" % (spell(slots[-1]), kept, "s" + take_printed().hex() if self.is_printed else "N")

    def answer_all(self) -> None:
        for case in self.cases:
            try:
                replies.write(self.answer(self.run(case, self.steps)))
            except BaseException as error:
                report(error)

    def time(self, first: int, calls: int, once: int, is_shown: int) -> None:
        if self.built is None:
            self.built = self.run(self.cases[0], self.steps[:once])[len(self.cases[0]) :]
            self.lists = [] if once else self.lists
        cases = [self.cases[(first + i) % len(self.cases)] + self.built for i in range(min(calls, len(self.cases)))]
        cases, steps, run = cases * (calls // len(cases)) + cases[: calls % len(cases)], self.steps[once:], self.run
        start, cpu = time.perf_counter_ns(), time.process_time_ns()
        for case in cases:
            slots = run(case, steps)
        send("ok %d %d" % (time.perf_counter_ns() - start, time.process_time_ns() - cpu))
        if is_shown:
            replies.write(self.answer(slots))


def report(error: BaseException) -> None:
    lines = [line for frame, line in traceback.walk_tb(error.__traceback__) if frame.f_code.co_filename == PATH]
    replies.write("@error %d s%s\n" % (lines[-1] if lines else 0, describe(error).encode("utf-8", "replace").hex()))
    take_printed()


try:
    with open(PATH, encoding="utf-8") as source:
        tree = ast.parse(source.read(), PATH)
    program = compile(tree, PATH, "exec", LAZY_ANNOTATIONS)
except SyntaxError as error:
    send("broken " + ("%s:%s: %s: %s\n%s" % (PATH, error.lineno, type(error).__name__, error.msg, error.text or "")).encode().hex())
    sys.exit(1)

sys.argv = [PATH]
stdin, stdout, failures, functions, PACKAGE = attach(0), attach(1), {}, [], find_package()
reset_streams()
names = load()
add_functions()
send("ready")
reset_streams()
for request in requests:
    verb, *words = request.split()
    if verb == "load":
        batch = Batch(*words)
        continue
    take_printed()
    try:
        batch.answer_all() if verb == "answer" else batch.time(*map(int, words))
    except BaseException as error:
        report(error)
    replies.flush()
os._exit(0)  # the file may have left threads running
