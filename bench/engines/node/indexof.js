// Node's Buffer.indexOf, behind rebar's runner protocol.
"use strict";

function readRecords(input) {
  const records = { pattern: [] };
  for (let at = 0; at < input.length; ) {
    const keyEnd = input.indexOf(":", at);
    const start = input.indexOf(":", keyEnd + 1) + 1;
    const end = start + Number(input.toString("latin1", keyEnd + 1, start - 1));
    (records[input.toString("latin1", at, keyEnd)] ??= []).push(input.subarray(start, end));
    at = end + 1;
  }
  return records;
}

function decodePattern(escaped) {
  const meanings = { n: "\n", r: "\r", t: "\t", 0: "\0", "\\": "\\" };
  const decode = (_, code) => meanings[code] ?? String.fromCharCode(parseInt(code.slice(1), 16));
  return Buffer.from(escaped.toString("latin1").replace(/\\(x[0-9a-fA-F]{2}|[nrt0\\])/g, decode), "latin1");
}

function count(haystack, pattern) {
  let total = 0;
  for (let at = haystack.indexOf(pattern); at >= 0; at = haystack.indexOf(pattern, at + pattern.length)) total++;
  return total;
}

function iterate(haystack, pattern, iters, limitNs) {
  const samples = [];
  const deadline = process.hrtime.bigint() + BigInt(limitNs);
  while (samples.length < iters) {
    const start = process.hrtime.bigint();
    const total = count(haystack, pattern);
    const end = process.hrtime.bigint();
    samples.push([end - start, total]);
    if (end >= deadline) break;
  }
  return samples;
}

const chunks = [];
process.stdin.on("data", (chunk) => chunks.push(chunk)).on("end", () => {
  const records = readRecords(Buffer.concat(chunks.splice(0)));
  if (String(records.model) !== "count" || records.pattern.length !== 1) {
    console.error("unsupported: Buffer.indexOf takes one pattern, and has nothing to compile");
    process.exit(1);
  }
  const run = (iters, time) =>
    iterate(records.haystack[0], decodePattern(records.pattern[0]), Number(String(records[iters])), String(records[time]));
  run("max-warmup-iters", "max-warmup-time");
  console.log(run("max-iters", "max-time").join("\n"));
});
