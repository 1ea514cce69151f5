// Splits code into its statements. A rough scan proposes where each may end, and V8 decides.
"use strict";

const AsyncFunction = (async () => {}).constructor;

const IMPORT =
  /^import\b\s*(?:([\w$\s,*{}]+?)\s*\bfrom\s*)?(["'])(.*?)\2(?:\s*(?:with|assert)\s*(\{[^}]*\}))?\s*;?$/d;
const EXPORT = /^export\s+(?:default\s+)?/;
const COMMENT = /\/\/.*|\/\*[^]*?\*\//y;
const STRING = /"(?:\\[^]|[^"\\\n])*"|'(?:\\[^]|[^'\\\n])*'/y;
const REGEX = /\/(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\[\n])+\//y;
const TEMPLATE_PART = /[`}](?:\\[^]|\$(?!\{)|[^`\\$])*(?:`|\$\{)/y;
const BEFORE_OPERAND = /(?:^|[^\w$)\]"'\s]|\b(?:return|typeof|case|of|in|await|yield))\s*$/;
const GOES_ON = /^(?:[([`*/%.,?:=&|<>^]|!=|\+(?!\+)|-(?!-)|(?:in|instanceof|as)\b)/;
const CLAUSE = /^(?:else|catch|finally)\b/;
const BLOCK = /^(?:export\s+)?(?:async\s+function|function|class|if|for|while|try|switch)\b/;

const nesting = (sign) => "([{".includes(sign) - ")]}".includes(sign);

/** `code` at the same length, with its comments blank and the insides of its literals filled. */
function mask(code) {
  const braces = [];
  let masked = "";
  while (masked.length < code.length) {
    const at = (pattern) => ((pattern.lastIndex = masked.length), pattern.exec(code)?.[0]);
    const first = code[masked.length];
    let text;
    if ((text = at(COMMENT))) {
      masked += text.replace(/[^\n]/g, " ");
    } else if ((text = at(STRING))) {
      masked += first + "_".repeat(text.length - 2) + first;
    } else if (first === "/" && BEFORE_OPERAND.test(masked.slice(-80)) && (text = at(REGEX))) {
      masked += `'${"_".repeat(text.length - 2)}'`;
    } else if ((first === "`" || (first === "}" && braces.at(-1))) && (text = at(TEMPLATE_PART))) {
      if (first === "}") braces.pop();
      if (text.endsWith("{")) braces.push(true);
      const ends = [first === "`" ? "`" : ")", text.endsWith("{") ? "(" : '"'];
      masked += ends.join("_".repeat(text.length - 2));
    } else {
      if (first === "{") braces.push(false);
      if (first === "}") braces.pop();
      masked += first;
    }
  }
  return masked;
}

/** The syntax error of `code` in an async function, if it has one. */
function errorIn(code) {
  try {
    new AsyncFunction(code);
  } catch (error) {
    return error;
  }
}

/** A statement as a script can hold it, or else the parts of an `import`. */
function read(text, masked) {
  const imported = IMPORT.exec(masked);
  if (imported) {
    const [from, attributes] = [3, 4].map((at) => text.slice(...(imported.indices[at] ?? [0, 0])));
    return { clause: imported[1] ?? "", from, attributes };
  }
  const skipped = EXPORT.exec(masked)?.[0].length ?? 0;
  const end = masked.replace(/[\s;]*$/, "").length;
  const inner = masked.slice(skipped, end);
  // Only a module may import, so the driver has functions for that. Their name is as long.
  const code = text
    .slice(skipped, end)
    .replace(/(?<![\w$.])import(?=\s*\(|\.meta\b)/g, (word, at) =>
      inner.startsWith(word, at) ? "$impor" : word,
    );
  const isExpression = !BLOCK.test(inner) && !errorIn(`(${code}\n)`);
  return { code, masked: inner, isExpression, error: isExpression ? undefined : errorIn(code) };
}

/** The statements of `code`. The last one has an `error` if the rest does not parse. */
function split(code) {
  const masked = mask(code);
  const statements = [];
  let [start, depth] = [0, 0];
  for (let end = 1; end <= masked.length; end++) {
    const last = masked[end - 1];
    depth += nesting(last);
    if (start === end - 1 && /[\s;]/.test(last)) start = end;
    const isLast = end === masked.length;
    if (start === end || !(isLast || (depth === 0 && ";}\n".includes(last)))) continue;
    const [own, next] = [masked.slice(start, end).trimEnd(), masked.slice(end).trimStart()];
    const isClosed = own.endsWith(";") || (own.endsWith("}") && BLOCK.test(own));
    const mayEnd = isClosed || (last === "\n" && (!GOES_ON.test(next) || IMPORT.test(own)));
    if (!isLast && (!mayEnd || CLAUSE.test(next))) continue;
    const statement = read(code.slice(start, start + own.length), own);
    if (statement.error && !isLast) continue;
    if (statement.error && depth > 0) {
      statement.error = new SyntaxError("a bracket is still open where this example ends");
    }
    statements.push({ ...statement, line: code.slice(0, start).split("\n").length });
    start = end;
  }
  return statements;
}

/** The parts of a declaration from `start` on, between its commas. */
function declarators({ code, masked }, start) {
  const parts = [];
  for (let end = start, depth = 0; end <= masked.length; end++) {
    if (end === masked.length || (depth === 0 && masked[end] === ",")) {
      parts.push({ code: code.slice(start, end), masked: masked.slice(start, end) });
      start = end + 1;
    }
    depth += nesting(masked[end]);
  }
  return parts;
}

module.exports = { declarators, mask, split };
