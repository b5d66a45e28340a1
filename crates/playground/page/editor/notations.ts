// The notations that a program can be in, and their colours. The library does the real reading.
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { tags } from "@lezer/highlight";

/** The first pattern that matches gives the name of a tag, or none for plain text. */
type Tokens = [RegExp, keyof typeof tags | null][];

function language(comment: string | undefined, tokens: Tokens, atMargin: Tokens = []) {
  return StreamLanguage.define({
    languageData: comment ? { commentTokens: { line: comment } } : {},
    token(stream) {
      const found = (stream.sol() ? [...atMargin, ...tokens] : tokens).find(([it]) => stream.match(it));
      if (!found) stream.next();
      return found?.[1] ?? null;
    },
  });
}

const NAME = /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_']*/u;
const KEYWORD = /^(data|type|if|then|else|let|in|case|of|where|import|fun)(?![\p{L}\p{N}_'])/u;

const rules = language(
  "--",
  [
    [/^--.*/, "comment"],
    [/^("(\\.|[^"\\])*"?|`(``|[^`])*`?)/, "string"],
    [KEYWORD, "keyword"],
    [/^(true|false)(?![\p{L}\p{N}_'])|^\[\]/u, "atom"],
    [NAME, null],
    [/^(->|=>|::|==|\/=|&&|\|\||[→⇒×|=:\\@*])/, "operator"],
  ],
  [
    [KEYWORD, "keyword"],
    [NAME, "labelName"],
  ],
);

const grammar = language(
  "//",
  [
    [/^\/\/.*|^\/\*.*?\*\//, "comment"],
    [/^(::=|->|=>|[→|])/, "operator"],
    [/^("[^"]*"|'[^']+')/, "string"],
    [/^([εϵλ]|(eps|epsilon)\b)/, "atom"],
    [/^(<[\p{L}][^<>]*>|\p{Lu}[\d']*)/u, "labelName"],
  ],
  [[/^\s*(#|--).*/, "comment"]],
);

const expression = language(undefined, [
  [/^(\\.|\[(\\.|[^\]])*\])/, "string"],
  [/^(\{[\d,]*\}|[|∪*+?^⁺])/, "operator"],
  [/^[εϵλ∅Σ.]/, "atom"],
  [/^[()]/, "keyword"],
]);

const xml = language(undefined, [
  [/^<!--.*?-->|^<\?.*?\?>|^&#13;/, "comment"],
  [/^<\/?[\w:-]+|^\/?>/, "keyword"],
  [/^"[^"]*"/, "string"],
]);

const ari = language(";", [
  [/^;.*/, "comment"],
  [/^\|[^|]*\|/, "string"],
  [/^(format|sort|fun|rule)(?=[\s()])/, "keyword"],
  [/^->/, "operator"],
  [/^[^\s();]+/, null],
]);

const wst = language(undefined, [
  [/^\(COMMENT.*/, "comment"],
  [/^(VAR|RULES|STRATEGY|THEORY)\b/, "keyword"],
  [/^->=?/, "operator"],
  [NAME, null],
]);

export interface Notation {
  label: string;
  /** The first is given to a file whose notation is chosen. */
  endings: string[];
  language: StreamLanguage<unknown>;
  /** What `check` may call a file of this notation that has another ending. */
  found: string[];
  /** Shown in an empty editor. */
  sample: string;
}

export const NOTATIONS: Notation[] = [
  { label: "Rules", endings: ["cf"], language: rules, found: ["cf"], sample: "start (x :: rest) -> x" },
  {
    label: "Grammar",
    endings: ["cfg", "bnf", "gram"],
    language: grammar,
    found: ["grammar"],
    sample: "S -> aSb | ε",
  },
  { label: "EBNF", endings: ["ebnf"], language: grammar, found: [], sample: 'list ::= "x" { "," "x" }' },
  {
    label: "Expression",
    endings: ["re", "regex"],
    language: expression,
    found: ["expression"],
    sample: "(0|1)*011",
  },
  {
    label: "JFLAP",
    endings: ["jff", "jflap"],
    language: xml,
    found: ["finite-automaton", "pushdown-automaton"],
    sample: "the text of a file that JFLAP has saved",
  },
  {
    label: "ARI",
    endings: ["ari"],
    language: ari,
    found: ["ari"],
    sample: "(format TRS) (fun f 1) (rule (f x) x)",
  },
  { label: "WST", endings: ["trs"], language: wst, found: ["trs"], sample: "(VAR x) (RULES f(x) -> x)" },
];

export const notationOf = (name: string) =>
  NOTATIONS.find(({ endings }) => endings.some((it) => name.toLowerCase().endsWith(`.${it}`)));

/** `style/editor.css` has a colour for each class. */
export const colours = syntaxHighlighting(
  HighlightStyle.define(
    (["comment", "string", "keyword", "atom", "operator", "labelName"] as const).map((name) => ({
      tag: tags[name],
      class: `token-${name}`,
    })),
  ),
);
