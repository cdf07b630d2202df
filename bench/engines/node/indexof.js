// JavaScript's String.indexOf, on strings with one character for each byte.
"use strict";

const { serve } = require("./needlebench.js");

function compile(op, [pattern]) {
  const step = op === "count" || op === "all" ? 1 : pattern.length;
  switch (op) {
    case "contains":
      return (text, result) => result.put(text.includes(pattern) ? 1 : 0);
    case "find":
      return (text, result) => result.put(text.indexOf(pattern));
    case "which":
      return (text, result) => text.includes(pattern) && result.put(0);
    case "count":
    case "count-disjoint":
      return (text, result) => {
        let count = 0;
        for (let at = text.indexOf(pattern); at >= 0; at = text.indexOf(pattern, at + step)) count++;
        result.put(count);
      };
    default:
      return (text, result) => {
        for (let at = text.indexOf(pattern); at >= 0; at = text.indexOf(pattern, at + step)) result.put(at);
      };
  }
}

serve("contains find count count-disjoint which all find-all longest", (bytes) => bytes.toString("latin1"), compile);
