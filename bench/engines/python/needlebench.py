"""needlebench's runner protocol, for Python. docs/engines.md describes it.

A runner calls serve. What it prints goes to standard error.
"""

import os
import sys
from itertools import chain
from time import perf_counter_ns
from typing import BinaryIO, Callable, Iterable, List, Set, Union

# A search gives one number, or else the numbers of a list: of which, all, find-all, or a set's find.
Search = Callable[[bytes], Union[int, Iterable[int]]]
# A compiler takes the operation, the patterns, and the options that are on.
Compiler = Callable[[str, List[bytes], Set[str]], Search]


class Unsupported(Exception):
    """Raised to decline a job."""


class _Server:
    def __init__(self, compiler: Compiler, convert: Callable, abilities: List[str], requests: BinaryIO):
        self.compiler, self.convert, self.abilities, self.requests = compiler, convert, abilities, requests
        self.patterns: List[bytes] = []
        self.texts: List[bytes] = []

    def handle(self, request: str, arguments: List[str]) -> Iterable[Iterable[int]]:
        """Returns the numbers of each line of the reply."""
        if request == "patterns":
            self.patterns = self.read_list(arguments)
        elif request == "texts":
            self.texts = []  # frees the old ones first
            self.texts = self.read_list(arguments)
        elif request == "compile":
            return [[self.compile(int(arguments[0]), arguments[1], set(arguments[2:]))]]
        elif request == "time":
            return [self.time(int(arguments[0]), int(arguments[1]))]
        elif request == "answer":
            results = map(self.search, self.texts)
            return results if self.gives_list else ([result] for result in results)
        else:
            sys.exit("an unknown request")
        return [[]]

    def read_list(self, sizes: List[str]) -> List[bytes]:
        return [self.convert(self.requests.read(int(size))) for size in sizes]

    def compile(self, times: int, op: str, options: Set[str]) -> int:
        lists = ("which", "all", "find-all", "find" if "sets" in self.abilities else None)
        self.gives_list = op in lists or "plain" in self.abilities
        self.search = None
        start = perf_counter_ns()
        for _ in range(times):
            self.search = self.compiler(op, self.patterns, options)
        return perf_counter_ns() - start

    def time(self, first: int, calls: int) -> List[int]:
        batch = self.texts[first : first + calls]
        rounds, rest = divmod(calls - len(batch), len(self.texts))
        batch += self.texts * rounds + self.texts[:rest]
        # The loops are those of map and sum, which cost less than one in Python.
        start = perf_counter_ns()
        results = map(self.search, batch)
        total = sum(chain.from_iterable(results) if self.gives_list else results)
        return [perf_counter_ns() - start, total % 2**32]


def serve(abilities: str, compiler: Compiler, convert: Callable = bytes) -> None:
    """Greets with the abilities, and answers requests until the input ends.

    convert makes a pattern or a text of its bytes, outside the timing.
    """
    replies = open(os.dup(1), "w", encoding="utf-8", errors="replace")
    os.dup2(2, 1)
    server = _Server(compiler, convert, abilities.split(), open(0, "rb", closefd=False))
    print("@needlebench 1", abilities, file=replies, flush=True)
    for line in server.requests:
        request, *arguments = line.decode().split()
        try:
            for numbers in server.handle(request, arguments):
                replies.write(" ".join(["@ok", *["%d" % number for number in numbers]]) + "\n")
        except Unsupported as reason:
            print("@unsupported", *str(reason).split(), file=replies)
        except Exception as error:
            print(f"@error {type(error).__name__}:", *str(error).split(), file=replies)
        replies.flush()
