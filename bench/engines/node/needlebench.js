// needlebench's runner protocol, for Node.js. docs/engines.md describes it.
// A runner calls serve. What it prints goes to standard error.
"use strict";

const fs = require("fs");

/** Thrown to decline a job. */
class Unsupported extends Error {}

/** A Result takes the numbers that a search gives. */
class Result {
  sum = 0;

  /** @param {number[] | null} listing is null while it is timed */
  constructor(listing) {
    this.listing = listing;
  }

  /** @param {number} number */
  put(number) {
    this.sum = (this.sum + number) | 0;
    if (this.listing !== null) this.listing.push(number);
  }
}

/** Requests reads standard input, and waits for it. */
class Requests {
  chunk = Buffer.alloc(1 << 16);
  unread = this.chunk.subarray(0, 0);

  /** @returns {string | null} null at the end of the input */
  line() {
    let line = "";
    for (;;) {
      const end = this.unread.indexOf("\n");
      line += this.unread.toString("latin1", 0, end < 0 ? this.unread.length : end);
      if (end >= 0) {
        this.unread = this.unread.subarray(end + 1);
        return line;
      }
      this.unread = this.chunk.subarray(0, fs.readSync(0, this.chunk));
      if (this.unread.length === 0) return null;
    }
  }

  /** @param {number[]} sizes @returns {Buffer[]} */
  list(sizes) {
    const block = Buffer.allocUnsafeSlow(sizes.reduce((total, size) => total + size, 0));
    let filled = this.unread.copy(block);
    this.unread = this.unread.subarray(filled);
    while (filled < block.length) {
      const read = fs.readSync(0, block, filled, Math.min(block.length - filled, 1 << 30), null);
      if (read === 0) process.exit(1);
      filled += read;
    }
    let end = 0;
    return sizes.map((size) => block.subarray(end, (end += size)));
  }
}

function timeSearches(search, texts, next, calls) {
  const result = new Result(null);
  const start = process.hrtime.bigint();
  for (; calls > 0; calls--) {
    search(texts[next], result);
    if (++next === texts.length) next = 0;
  }
  return [process.hrtime.bigint() - start, result.sum];
}

function send(lines) {
  const bytes = Buffer.from(lines.join("\n") + "\n");
  for (let sent = 0; sent < bytes.length; ) sent += fs.writeSync(1, bytes, sent);
}

/**
 * Greets with the abilities, and answers requests until the input ends.
 * @template Text
 * @param {string} abilities
 * @param {(bytes: Buffer) => Text} convert makes a pattern or a text of its bytes, outside the timing
 * @param {(op: string, patterns: Text[], options: Set<string>) => (text: Text, result: Result) => void} compile
 */
function serve(abilities, convert, compile) {
  Object.defineProperty(process, "stdout", { value: process.stderr });
  const requests = new Requests();
  let patterns, texts, search;

  // Each yields the numbers of each line of its reply.
  const handlers = {
    *patterns(sizes) {
      patterns = requests.list(sizes.map(Number)).map((bytes) => convert(bytes));
      yield [];
    },
    *texts(sizes) {
      texts = requests.list(sizes.map(Number)).map((bytes) => convert(bytes));
      yield [];
    },
    *compile([times, op, ...words]) {
      const options = new Set(words);
      const start = process.hrtime.bigint();
      for (let left = Number(times); left > 0; left--) search = compile(op, patterns, options);
      yield [process.hrtime.bigint() - start];
    },
    *answer() {
      for (const text of texts) {
        const result = new Result([]);
        search(text, result);
        yield result.listing;
      }
    },
    *time([first, calls]) {
      yield timeSearches(search, texts, Number(first), Number(calls));
    },
  };

  send([`@needlebench 1 ${abilities}`]);
  for (let line; (line = requests.line()) !== null; ) {
    const [request, ...words] = line.split(" ");
    const lines = [];
    try {
      for (const numbers of handlers[request](words)) lines.push(`@ok ${numbers.join(" ")}`);
    } catch (error) {
      const line = error instanceof Unsupported ? `@unsupported ${error.message}` : `@error ${error}`;
      lines.push(line.replace(/\s+/g, " "));
    }
    send(lines);
  }
}

module.exports = { serve, Unsupported };
