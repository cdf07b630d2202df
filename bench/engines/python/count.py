"""Python's own searches of bytes: in, find and count."""

from typing import Iterator, List, Set

import needlebench


def starts(text: bytes, pattern: bytes, step: int) -> Iterator[int]:
    at = text.find(pattern)
    while at >= 0:
        yield at
        at = text.find(pattern, at + step)


def count_overlapping(text: bytes, pattern: bytes) -> int:
    count, at = 0, text.find(pattern)
    while at >= 0:
        count, at = count + 1, text.find(pattern, at + 1)
    return count


def choose(op: str, patterns: List[bytes], _: Set[str]) -> needlebench.Search:
    pattern = patterns[0]
    # bytes.count gives every match of a pattern whose first byte does not recur.
    if op == "count" and pattern[0] not in pattern[1:]:
        op = "count-disjoint"
    return {
        "contains": lambda text: text.find(pattern) >= 0,
        "find": lambda text: text.find(pattern),
        "count": lambda text: count_overlapping(text, pattern),
        "count-disjoint": lambda text: text.count(pattern),
        "which": lambda text: (0,) if pattern in text else (),
        "all": lambda text: starts(text, pattern, 1),
        "find-all": lambda text: starts(text, pattern, len(pattern)),
    }[op]


needlebench.serve("contains find count count-disjoint which all find-all longest", choose)
