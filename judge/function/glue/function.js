// Serves the functions of a user's file. binding.go describes the arguments and a binding.
"use strict";

const fs = require("fs");
const path = require("path");
const util = require("util");
const vm = require("vm");
const { Readable, Writable } = require("stream");
const { createRequire } = require("module");
const { serve, Unsupported } = require("./needlebench.js");

const [file, folder, binding, abilities] = process.argv.slice(2);
let printed = null; // or a list of pieces, while they are wanted
const failedImports = [];

function print(piece) {
  if (printed !== null) printed.push(String(piece));
  return true;
}

/** Blanks what only a module may have, and keeps every line where it is. */
function asScript(source) {
  const blank = (match) => match.replace(/[^\n]/g, "");
  return source
    .replace(/^#!.*/, "")
    .replace(/^[ \t]*import\s[^;'"]*['"][^'"\n]+['"];?/gm, (match) => (failedImports.push(match.trim()), blank(match)))
    .replace(/\bexport\s*\{[^}]*\}(\s*from\s*['"][^'"]*['"])?;?/g, blank)
    .replace(/\bexport\s+default\s+(?=(async\s+)?(function\*?\s+|class\s+)[\w$])/g, blank)
    .replace(/\bexport\s+default\b/g, "module.exports =")
    .replace(/\bexport\s+(?=async|function|class|const|let|var)/g, blank)
    .replace(/\bimport\.meta\b/g, "({})");
}

/** Runs the file with no input and no output, and returns what it names, even if its demonstration fails. */
function load() {
  const source = asScript(fs.readFileSync(file, "utf8"));
  const module = { exports: {} };
  const log = (...values) => printed !== null && print(util.format(...values) + "\n");
  const quietFs = { ...fs, readFileSync: (name, ...rest) => (name === 0 || name === "/dev/stdin" ? "" : fs.readFileSync(name, ...rest)) };
  const ownRequire = createRequire(path.join(folder, "file.js"));
  const given = {
    module,
    exports: module.exports,
    require(name) {
      try {
        return name.replace("node:", "") === "fs" ? quietFs : ownRequire(name);
      } catch (error) {
        failedImports.push(`require("${name}")`);
        return {};
      }
    },
    console: new Proxy({}, { get: (_, method) => (method === "log" || method === "info" ? log : () => {}) }),
    process: Object.create(process, {
      stdin: { value: Object.assign(Readable.from([]), { fd: 0 }) },
      stdout: { value: Object.assign(new Writable(), { write: print }) },
      argv: { value: ["node", file] },
      exit: { value: () => { throw new Error("it called process.exit"); } },
    }),
    document: { write: print },
    prompt: () => "",
  };

  let lookUp;
  globalThis.needlebenchGiven = [...Object.values(given), (find) => (lookUp = find)];
  // The inner function lets the file declare any of the given names for itself.
  const opening = `(function (${Object.keys(given)}, needlebenchKeep) { (function () { needlebenchKeep((needlebenchName) => eval(needlebenchName));`;
  try {
    new vm.Script(`${opening}${source}\n})() })(...needlebenchGiven)`, { filename: file }).runInThisContext({ timeout: 1500 });
  } catch (error) {
    if (lookUp === undefined) {
      fs.writeSync(2, `${error.stack.split("\n")[0]}: ${error}\n`);
      process.exit(1);
    }
  }

  const named = [];
  for (const name of new Set(source.match(/[A-Za-z_$][\w$]*/g))) {
    if (name in given || name === "this" || name === "arguments") continue;
    try {
      named.push([name, lookUp(name)]);
    } catch {} // it is not at the top level
  }
  return [...named, [module.exports.name || "default", module.exports], ...Object.entries(module.exports)];
}

/** Returns the names of the parameters that have no default. */
function parametersOf(source, length) {
  const list = source.replace(/\/\*.*?\*\/|\/\/[^\n]*/gs, "").match(/^(?:async\s+)?([\w$]+)\s*=>|\(([^)]*)\)/);
  const names = (list?.[1] ?? list?.[2] ?? "").split(",").map((name) => name.trim().match(/^[\w$]*/)[0]);
  // Where all have a default, as an empty string often is, the first two are still wanted.
  return names.slice(0, length === 0 && names[0] !== "" ? 2 : length);
}

function functionsOf(named, source) {
  const found = [];
  const seen = new Set();
  const isOwn = (value) => typeof value === "function" && !seen.has(value) && source.includes(String(value));
  const add = (name, built, value, call) => {
    seen.add(value);
    found.push({ name, built, own: parametersOf(String(value), value.length), call });
  };
  const methodsOf = (holder) => Object.entries(Object.getOwnPropertyDescriptors(holder)).filter(([, { value }]) => isOwn(value));
  for (const [name, value] of named) {
    if (value === null || (typeof value !== "object" && !isOwn(value)) || value === globalThis) continue;
    const isClass = typeof value === "function" && /^class\b/.test(String(value));
    if (typeof value === "function" && !isClass) add(name, [], value, value);
    if (Array.isArray(value)) continue;
    for (const [member, { value: method }] of methodsOf(value)) {
      const prefix = name === "default" || name === "exports" ? "" : `${name}.`;
      if (!/^class\b/.test(String(method))) add(prefix + member, [], method, method.bind(value));
    }
    seen.add(value);
    const constructor = isClass ? (String(value).match(/\bconstructor\s*\([^)]*\)/)?.[0] ?? "") : String(value);
    for (const [member, { value: method }] of typeof value === "function" ? methodsOf(value.prototype ?? {}) : []) {
      const built = parametersOf(constructor, value.length);
      add(`${name}.${member}`, built, method, (...all) => method.apply(new value(...all.slice(0, built.length)), all.slice(built.length)));
    }
  }
  for (const [member, { value: method }] of methodsOf(String.prototype)) {
    add(`String.${member}`, ["text"], method, (text, ...rest) => method.apply(text, rest));
  }
  return found;
}

function putAll(value, result) {
  if (value === null || value === undefined || value === false) result.put(-1);
  else if (typeof value === "string") for (const [number] of value.matchAll(/-1\b|\d{1,15}/g)) result.put(Number(number));
  else if (typeof value !== "object") result.put(whole(value));
  else for (const item of value) result.put(whole(Array.isArray(item) ? item[0] : (item ?? -1)));
}

function whole(value) {
  if (!Number.isInteger(Number(value))) throw new TypeError(`it gave ${util.inspect(value)} in place of a whole number`);
  return Number(value);
}

/** Returns a function of a text, a pattern and a table. */
function bind(spec) {
  const [index, roles] = spec.split(".");
  const { call } = functions[Number(index)];
  if (roles === "TP") return (text, pattern) => call(text, pattern);
  if (roles === "PT") return (text, pattern) => call(pattern, text);
  return (text, pattern, table) => {
    const values = { T: text, P: pattern, N: text.length, M: pattern.length, Z: 0, Q: 101, D: 256, L: table, E: [] };
    if (roles.includes("B")) values.B = new Array(pattern.length + 2).fill(0);
    const result = call(...[...roles].map((role) => values[role]));
    return values.B ?? (roles.includes("E") ? values.E : result);
  };
}

function explain(error) {
  if (failedImports.length > 0 && /is not (defined|a function|a constructor)/.test(error?.message)) {
    return new Unsupported(`it needs ${failedImports[0]}; put what it uses in the one file`);
  }
  const line = String(error?.stack).split(`${file}:`)[1]?.match(/^\d+/);
  return line ? `${error} (${file}:${line[0]})` : error;
}

function compile(op, [pattern]) {
  const spec = op.startsWith("=") ? op.slice(1) : binding;
  if (spec === "builtin") return (text, result) => result.put(text.indexOf(pattern));
  const [call, setup] = spec.split("/").map(bind);
  const flags = spec.split("/")[0].split(".")[2];
  const isPrinted = flags.includes("p");
  const isTable = flags.includes("t"); // which is made of the text, so that one request can carry many
  return (text, result) => {
    try {
      const table = setup?.(text, pattern);
      printed = isPrinted ? [] : null;
      const value = call(text, isTable ? text : pattern, table);
      putAll(isPrinted ? printed.join("") : value, result);
    } catch (error) {
      throw explain(error);
    }
  };
}

process.chdir(path.dirname(file));
const functions = functionsOf(load(), asScript(fs.readFileSync(file, "utf8")));
if (binding === "list") {
  for (const { name, built, own } of functions) {
    const signature = { Name: name, Built: built.length, Params: [...built, ...own].map((Name) => ({ Name })) };
    fs.writeSync(1, `\n@function ${JSON.stringify(signature)}\n`);
  }
} else {
  serve(abilities, (bytes) => bytes.toString("utf8"), compile);
}
process.exit(0); // before anything that the file has left waiting
