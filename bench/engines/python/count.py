"""Python's bytes.count, behind rebar's runner protocol."""

import codecs
import sys
from time import perf_counter_ns


def read_records(data: bytes) -> dict[str, list[bytes]]:
    records: dict[str, list[bytes]] = {}
    at = 0
    while at < len(data):
        key_end = data.index(b":", at)
        start = data.index(b":", key_end + 1) + 1
        end = start + int(data[key_end + 1 : start - 1])
        records.setdefault(data[at:key_end].decode(), []).append(data[start:end])
        at = end + 1
    return records


def iterate(haystack: bytes, pattern: bytes, iters: int, limit_ns: int) -> list[tuple[int, int]]:
    samples = []
    deadline = perf_counter_ns() + limit_ns
    for _ in range(iters):
        start = perf_counter_ns()
        count = haystack.count(pattern)
        end = perf_counter_ns()
        samples.append((end - start, count))
        if end >= deadline:
            break
    return samples


def main() -> None:
    records = read_records(sys.stdin.buffer.read())
    if records["model"] != [b"count"] or len(records.get("pattern", [])) != 1:
        sys.exit("unsupported: bytes.count takes one pattern, and has nothing to compile")
    haystack = records["haystack"][0]
    pattern = codecs.decode(records["pattern"][0], "unicode_escape").encode("latin-1")
    iterate(haystack, pattern, int(records["max-warmup-iters"][0]), int(records["max-warmup-time"][0]))
    samples = iterate(haystack, pattern, int(records["max-iters"][0]), int(records["max-time"][0]))
    sys.stdout.writelines(f"{ns},{count}\n" for ns, count in samples)


if __name__ == "__main__":
    main()
