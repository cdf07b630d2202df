// Calls the functions of a user's file, which has been made into one plain script. caller.go describes the protocol.
"use strict";

const fs = require("fs");
const path = require("path");
const util = require("util");
const vm = require("vm");
const { Readable, Writable } = require("stream");
const { createRequire, SourceMap } = require("module");

const own = process;
const [file, folder, ...skipped] = own.argv.slice(2);
const script = fs.readFileSync(path.join(__dirname, "script.js"), "utf8");
const sourceMap = new SourceMap(JSON.parse(fs.readFileSync(path.join(__dirname, "script.js.map"), "utf8")));
const hex = (text) => Buffer.from(text).toString("hex");

function send(lines) {
  const bytes = Buffer.from(`\n${lines}\n`);
  for (let sent = 0; sent < bytes.length; ) sent += fs.writeSync(1, bytes, sent);
}

function* requestLines() {
  const chunk = Buffer.alloc(1 << 16);
  for (let rest = "", size; (size = fs.readSync(0, chunk)) > 0; ) {
    const lines = chunk.toString("latin1", 0, size).split("\n");
    lines[0] = rest + lines[0];
    rest = lines.pop();
    yield* lines;
  }
}

/** Returns the user's line for a place in the script, or 0 if that comes from another file. */
function usersLine(line, column) {
  const { originalSource, originalLine } = sourceMap.findEntry(line - 1, column);
  return originalSource?.endsWith("needlebench-source") ? originalLine + 1 : 0;
}

let printed = null; // or a list of pieces, while they are wanted
function print(piece) {
  printed?.push(String(piece));
  return true;
}

class Exit extends Error {}

/** Gives the script its input, and an output that goes nowhere but to print. */
function setStage(input, isMain) {
  const log = (...values) => printed !== null && print(util.format(...values) + "\n");
  const stdin = Object.assign(Readable.from([Buffer.from(input)], { objectMode: false }), { fd: 0 });
  const stdout = Object.assign(new Writable(), { write: print, fd: 1 });
  const lines = input.split("\n");
  const quietFs = {
    ...fs,
    readFileSync: (name, options) => (name !== 0 && name !== "/dev/stdin" ? fs.readFileSync(name, options) : options ? input : Buffer.from(input)),
    writeSync: (descriptor, text, ...rest) => (descriptor === 1 ? print(text) : fs.writeSync(descriptor, text, ...rest)),
  };
  const module = { exports: {} };
  const given = {
    module,
    exports: module.exports,
    require: Object.assign((name) => (name.replace("node:", "") === "fs" ? quietFs : requireBeside(name)), { main: isMain ? module : {} }),
    console: new Proxy({}, { get: (_, method) => (method === "log" || method === "info" ? log : () => {}) }),
    process: Object.create(own, {
      stdin: { value: stdin },
      stdout: { value: stdout },
      argv: { value: ["node", file] },
      exit: { value: () => { throw new Exit("it called process.exit"); } },
    }),
    __filename: file,
    __dirname: path.dirname(file),
    document: { write: print },
    print: log,
    prompt: () => lines.shift(),
    readline: () => lines.shift(),
  };
  for (const [name, value] of Object.entries(given)) Object.defineProperty(globalThis, name, { value, writable: true, configurable: true });
  return stdin;
}
const requireBeside = createRequire(path.join(folder, "file.js"));

const failures = new Map(); // of the names that the top level did not get to set

/** Runs the script a statement at a time, so that a demonstration which fails costs nothing. It returns the file's names and their values. */
function load() {
  let getters = {};
  globalThis.needlebenchKeep = (all) => (getters = all);
  setStage("", false);
  let line = 1;
  const statements = script.split(/\n(?=[^\s})\]])(?!else\b)/).map((text) => ({ text, first: (line += text.split("\n").length) - text.split("\n").length }));
  const isHoisted = ({ text }) => /^(async )?function\b/.test(text);
  for (const { text, first } of [...statements.filter(isHoisted), ...statements.filter((s) => !isHoisted(s))]) {
    send(`@at ${first}`);
    try {
      if (skipped.includes(String(first))) throw new Error("it does not end, or it crashes");
      vm.runInThisContext(text, { filename: "needlebench-script", lineOffset: first - 1 });
    } catch (error) {
      const declared = text.match(/^var ([^=]*)=/)?.[1] ?? (text.match(/[\w$]+(?=(\[.*\])? = )/g) ?? []).join(" ");
      for (const name of declared.match(/[\w$]+/g) ?? []) failures.set(name, `line ${usersLine(first, 4)}, at the top level, fails: ${error}`.split("\n")[0]);
    }
  }
  const named = Object.entries(getters).flatMap(([name, get]) => {
    try {
      return [[name, get()]];
    } catch {
      return []; // it is not at the top level
    }
  });
  const { exports } = globalThis.module;
  return [...named, [exports?.name || "default", exports], ...Object.entries(exports ?? {})];
}

const functions = [];
const seen = new Set();
const isClass = (value) => /^class\b/.test(String(value));

function lineOf(value) {
  const at = typeof value === "function" && !seen.has(value) ? script.indexOf(Function.prototype.toString.call(value)) : -1;
  const before = script.slice(0, at).split("\n");
  return at < 0 ? 0 : usersLine(before.length, before[before.length - 1].length);
}

/** Returns the names of the parameters as the user wrote them. One that hides another name has been given a number. */
function parametersOf(source) {
  const list = source.match(/^(?:async\s+)?([\w$]+)\s*=>|\(((?:[^()]|\([^()]*\))*)\)/);
  const names = (list?.[1] ?? list?.[2] ?? "").split(",").map((name) => name.trim().match(/^[\w$]*/)[0]);
  return names.filter(Boolean).map((name) => (new RegExp(`\\b${name}\\b`).test(original) ? name : name.replace(/\d$/, "")));
}
const original = fs.readFileSync(file, "utf8");

function add(Name, value, call, facts, first = []) {
  const source = facts.Makes && isClass(value) ? (String(value).match(/\bconstructor\(.*/)?.[0] ?? "()") : String(value);
  const names = parametersOf(source);
  const Lacks = failures.get(source.match(/[\w$]+/g)?.find((name) => failures.has(name)));
  const Params = [...first, ...names].map((Name) => ({ Name }));
  send(`@function ${JSON.stringify({ Name, Params, Optional: Math.max(0, names.length - value.length), Line: lineOf(value), Lacks, ...facts })}`);
  functions.push(call);
  seen.add(value);
}

function addAll(named) {
  const methodsOf = (holder) => Object.entries(Object.getOwnPropertyDescriptors(holder)).filter(([, { value }]) => lineOf(value) > 0);
  for (const [name, value] of named) {
    const isOwn = lineOf(value) > 0;
    if (value === null || (typeof value !== "object" && !isOwn) || value === globalThis || typeof value[Symbol.iterator] === "function") continue;
    const methods = isOwn ? methodsOf(value.prototype ?? {}).filter(([member]) => member !== "constructor") : [];
    if (isOwn && (isClass(value) || methods.length > 0)) add(name, value, (...given) => new value(...given), { Makes: name });
    else if (isOwn) add(name, value, value, {});
    for (const [member, { value: method }] of methods) add(`${name}.${member}`, method, (object, ...given) => method.apply(object, given), { Owner: name });
    for (const [member, { value: method }] of methodsOf(value)) {
      if (isClass(method)) named.push([member, method]);
      else add(name === "default" ? member : `${name}.${member}`, method, method.bind(value), {});
    }
  }
  for (const [member, { value: method }] of methodsOf(String.prototype)) {
    add(`String.${member}`, method, (text, ...given) => method.apply(text, given), {}, ["text"]);
  }
}

let lateError = null; // from a callback of the script's
const keepLate = (error) => error instanceof Exit || (lateError = error);
own.on("uncaughtException", keepLate).on("unhandledRejection", keepLate);
let program;

async function runProgram(input) {
  program = program ?? vm.runInThisContext(`(function () {${script}\n})`, { filename: "needlebench-script" });
  const stdin = setStage(input, true);
  lateError = null;
  try {
    program();
  } catch (error) {
    keepLate(error);
  }
  // Its callbacks need a few turns of the event loop, and a few more once the input has ended.
  for (let turn = 0; turn < (stdin.readableFlowing === null && stdin.listenerCount("readable") === 0 ? 1 : 4); turn++) await new Promise(setImmediate);
  if (lateError !== null) throw lateError;
}

function readValues(line) {
  const values = [];
  let into = values;
  for (const word of line.split(" ")) {
    if (word === "[") values.push((into = []));
    else if (word === "]") into = values;
    else into.push(word[0] === "s" ? Buffer.from(word.slice(1), "hex").toString() : Number(word));
  }
  return values;
}

function spell(value, depth = 0) {
  if (Number.isSafeInteger(value) || typeof value === "bigint") return String(value);
  if (value === null || value === undefined) return "N";
  if (typeof value === "boolean") return value ? "T" : "F";
  if (typeof value === "string") return `s${hex(value)}`;
  if (typeof value !== "object" || depth === 4 || value instanceof Promise) return `?${hex(util.inspect(value, { depth: 0 }))}`;
  const isMap = value instanceof Map || !value[Symbol.iterator];
  const items = isMap ? [...(value instanceof Map ? value : Object.entries(value))].flat() : Array.from(value);
  return [isMap ? "<" : value instanceof Set ? "{" : "[", ...items.map((item) => spell(item, depth + 1)), "]"].join(" ");
}

function makeStep(word) {
  const [number, ...places] = word.split(",");
  const call = { main: runProgram, builtin: (text, pattern) => text.indexOf(pattern) }[number] ?? functions[number];
  const items = places.find((place) => place[0] === "*")?.slice(1);
  if (items) return (slots) => slots[items].forEach((item, i) => call(...places.map((place) => (place[0] === "*" ? item : place === "#" ? i : slots[place]))));
  const numbers = places.map(Number);
  return numbers.length === 2 ? (slots) => call(slots[numbers[0]], slots[numbers[1]]) : (slots) => call(...numbers.map((place) => slots[place]));
}

function run(values, steps, sharesLists) {
  const slots = values.map((value) => (Array.isArray(value) && !sharesLists ? value.slice() : value));
  for (const step of steps) {
    const result = step(slots);
    slots.push(typeof result?.next === "function" && result[Symbol.iterator] ? [...result] : result);
  }
  return slots;
}

function describe(error) {
  const lines = [...String(error?.stack).matchAll(/needlebench-script:(\d+):(\d+)/g)].map(([, line, column]) => usersLine(Number(line), column - 1));
  return `@error ${lines.find(Boolean) ?? 0} s${hex(String(error))}`;
}

async function serve() {
  const lines = requestLines();
  let batch;
  const answer = (slots) => `@ok ${spell(slots[slots.length - 1])} ${spell(slots[batch.kept])} ${printed ? spell(printed.splice(0).join("")) : "N"}`;
  // Only a program has to be waited for.
  const finish = async (slots) => slots.push(await slots.pop());

  async function time(first, calls, once, isShown) {
    batch.built = batch.built ?? run(batch.cases[0], batch.steps.slice(0, once)).slice(batch.cases[0].length);
    const steps = [...batch.built.map((result) => () => result), ...batch.steps.slice(once)];
    const [start, cpu] = [own.hrtime.bigint(), own.cpuUsage()];
    let slots;
    for (let i = first; i < first + calls; i++) {
      slots = run(batch.cases[i % batch.cases.length], steps, once > 0);
      if (batch.isProgram) await finish(slots);
    }
    const [elapsed, { user, system }] = [own.hrtime.bigint() - start, own.cpuUsage(cpu)];
    return `@ok ${elapsed} ${1000 * (user + system)}\n${isShown ? answer(slots) : ""}`;
  }

  for (const line of lines) {
    const [verb, ...words] = line.split(" ");
    if (verb === "load") {
      const cases = Array.from({ length: Number(words[0]) }, () => readValues(lines.next().value));
      batch = { cases, kept: Number(words[1]), isPrinted: words[3].includes("p"), steps: words.slice(4).map(makeStep), isProgram: line.includes("main") };
      continue;
    }
    const replies = [];
    for (const values of verb === "answer" ? batch.cases : [null]) {
      printed = batch.isPrinted ? [] : null;
      try {
        const slots = values && run(values, batch.steps);
        if (slots && batch.isProgram) await finish(slots);
        replies.push(slots ? answer(slots) : await time(...words.map(Number)));
      } catch (error) {
        replies.push(describe(error));
      }
    }
    send(replies.join("\n"));
  }
  own.exit(0); // before anything that the file has left waiting
}

addAll(load());
send("@ready");
setImmediate(serve); // after the callbacks that loading left
