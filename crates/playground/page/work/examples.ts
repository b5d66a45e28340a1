// The examples. Their programs are fixtures, so the suites test them too.
import balanced from "fixtures/balanced.cf" with { type: "text" };
import bincount from "fixtures/bincount.cf" with { type: "text" };
import chain from "fixtures/chain.cf" with { type: "text" };
import choice from "fixtures/choice.cf" with { type: "text" };
import circuit from "fixtures/circuit.cf" with { type: "text" };
import reverse from "fixtures/errors/not-cons-free.cf" with { type: "text" };
import machine from "fixtures/machine-quadratic.cf" with { type: "text" };
import abc from "fixtures/natural/abc.cf" with { type: "text" };
import nest from "fixtures/nest.cf" with { type: "text" };
import nondetcount from "fixtures/nondetcount.cf" with { type: "text" };
import abb from "fixtures/notations/abb.jff" with { type: "text" };
import anbn from "fixtures/notations/anbn.jff" with { type: "text" };
import sums from "fixtures/notations/sums.cfg" with { type: "text" };
import palindrome from "fixtures/palindrome.cf" with { type: "text" };
import parity from "fixtures/parity.cf" with { type: "text" };
import polycount from "fixtures/polycount.cf" with { type: "text" };
import fold from "fixtures/programs/fold.cf" with { type: "text" };
import qbf from "fixtures/qbf.cf" with { type: "text" };
import reachability from "fixtures/reachability.cf" with { type: "text" };
import even from "fixtures/rewriting/even.ari" with { type: "text" };
import sat from "fixtures/sat.cf" with { type: "text" };
import { BLANK, type Work } from "./work";

export interface Example {
  title: string;
  summary: string;
  /** `note` says what to look at. */
  opens: Pick<Work, "program"> & Partial<Work> & { note: string };
}

const terms = (...lines: string[]) => ({ terms: lines.join("\n"), areTerms: true });
const entry = (name: string) => ({ settings: { ...BLANK.settings, entry: name } });

export const FIRST_EXAMPLE: Example = {
  title: "Balanced brackets",
  summary: "A parser that loops, and has an answer all the same.",
  opens: {
    program: { name: "balanced.cf", text: balanced },
    second: { name: "brackets.cfg", text: "S -> (S) | ()S | ()\n" },
    words: "()(())\n(()\n()()()",
    note: "This program accepts a word if its brackets match. Any rule that fits may fire, and one run that ends in `true` is enough. Choose a step of the proof to see its rule; `w[2..]` is the word from position 2 on.",
  },
};

export const EXAMPLES: Record<string, Example[]> = {
  "First steps": [
    FIRST_EXAMPLE,
    {
      title: "An even number of ones",
      summary: "A small program that turns out to be a finite automaton.",
      opens: {
        program: { name: "parity.cf", text: parity },
        second: { name: "even.re", text: "(0|10*1)*" },
        words: "0110\n1011",
        view: "language",
        note: "A word reaches `start` as a list, with `true` for 1. Look at the automaton: it was worked out from these rules.",
      },
    },
    {
      title: "Not cons-free",
      summary: "Reversing a list builds data, and that is the one thing forbidden.",
      opens: {
        program: { name: "reverse.cf", text: reverse },
        ...terms("reverse [true, false] []"),
        view: "check",
        note: "`x :: done` is a list that the rule was not given. Write `done` in its place, and the error goes.",
      },
    },
    {
      title: "Palindromes",
      summary: "In logarithmic space, as no reversed list may be built.",
      opens: {
        program: { name: "palindrome.cf", text: palindrome },
        second: { name: "chain.cf", text: chain },
        words: "01110\n0110\n0111",
        view: "check",
        note: "Point at a cause to light the lines behind it, and at a name in the program to see its type.",
      },
    },
    {
      title: "aⁿbⁿcⁿ",
      summary: "Letters of one's own, and a language that no grammar has.",
      opens: {
        program: { name: "abc.cf", text: abc },
        second: { name: "blocks.re", text: "a+b+c+" },
        words: "aabbcc\naabbc",
        note: "Three pointers march through the word. Choose a step to see where they stand.",
      },
    },
    {
      title: "Choice",
      summary: "A term may have several results, or none.",
      opens: {
        program: { name: "choice.cf", text: choice },
        ...terms("both coin", "(coin, coin)", "first true (loop true)"),
        note: "`both coin` tosses once, and `(coin, coin)` twice. Choose a result to see its proof.",
      },
    },
  ],
  "Automata, grammars and expressions": [
    {
      title: "Homework from JFLAP",
      summary: "An automaton beside an expression that is nearly right.",
      opens: {
        program: { name: "abb.jff", text: abb },
        second: { name: "attempt.re", text: "(a|b)*ab+" },
        words: "babb\nabba",
        view: "compare",
        note: "Mend the expression until the two are equal. Then drop a JFLAP file of your own on this page.",
      },
    },
    {
      title: "Sums and products",
      summary: "A grammar, with a parse tree for each word.",
      opens: {
        program: { name: "sums.cfg", text: sums },
        words: "id+id*id\n(id+id)*id\nid+*id",
        to: 9,
        note: "An accepted word gets its parse tree. A rejected one gets the place where it goes wrong.",
      },
    },
    {
      title: "A pushdown automaton",
      summary: "aⁿbⁿ from JFLAP, with its stack at each move.",
      opens: {
        program: { name: "anbn.jff", text: anbn },
        second: { name: "anbn.cfg", text: "S -> aSb | ε\n" },
        words: "aabb\naab",
        note: "Choose a move to see its transition in the file, and the letters that it reads.",
      },
    },
    {
      title: "Multiples of 3",
      summary: "A fold, read back as an automaton and an expression.",
      opens: {
        program: { name: "fold.cf", text: fold },
        words: "110\n111",
        view: "language",
        note: "It passes a function, and is regular all the same. Its expression is at the foot of the answer.",
      },
    },
  ],
  "From Kop's paper": [
    {
      title: "The polynomial counter",
      summary: "The paper's example, with Algorithm 1 at work on it.",
      opens: {
        program: { name: "polycount.cf", text: polycount },
        second: { name: "even.re", text: "((0|1)(0|1))*" },
        words: "1\n10",
        view: "rounds",
        note: "A pair of suffixes is a number with two digits. Move the slider to watch the table grow.",
      },
    },
    {
      title: "A Turing machine",
      summary: "Counting is enough to simulate one, with no tape stored.",
      opens: {
        program: { name: "machine.cf", text: machine },
        words: "0110\n011",
        to: 8,
        view: "check",
        note: "The state and each symbol at a time follow from those one step before. So data order 0 reaches all of P.",
      },
    },
    {
      title: "Binary counters",
      summary: "Each order of functions adds an exponential.",
      opens: {
        program: { name: "bincount.cf", text: bincount },
        ...terms("count1 [true]", "count1 [true, true, true]", "count2 [true]"),
        view: "check",
        note: "A number is a function from positions to bits. Look at the data order, and at what it does to the class.",
      },
    },
    {
      title: "Counters with choice",
      summary: "With choice, order 1 reaches every tower of exponentials.",
      opens: {
        program: { name: "nondetcount.cf", text: nondetcount },
        ...terms("count1 [true]", "count2 [true]"),
        view: "check",
        note: "The data order stays 1, but the variables are not unary. So the bound goes by the depth of arrows.",
      },
    },
    {
      title: "Closures without end",
      summary: "No table of terms would be finite, but one of functions is.",
      opens: {
        program: { name: "nest.cf", text: nest },
        words: "11111\n1",
        note: "`grow` makes ever larger closures. Choose the word `1`: even its rejection is found in finite time.",
      },
    },
  ],
  "Hard problems, and rewriting": [
    {
      title: "Paths in a graph",
      summary: "Complete for NL.",
      opens: {
        program: { name: "reachability.cf", text: reachability },
        ...entry("reaches"),
        ...terms(
          "reaches [(Z, S Z), (S Z, Z), (S Z, S (S Z))] Z (S (S Z))",
          "reaches [(Z, S Z), (S Z, Z)] Z (S (S Z))",
        ),
        note: "The proof is the path. In the second graph the walk only goes round a cycle.",
      },
    },
    {
      title: "Circuit value",
      summary: "Complete for P.",
      opens: {
        program: { name: "circuit.cf", text: circuit },
        ...entry("value"),
        ...terms("value [And Z (S (S Z)), Not Z, And (S Z) (S (S Z)), Or Z (S Z), Input true, Input false]"),
        view: "rounds",
        note: "Each gate is worked out once, however many others it feeds.",
      },
    },
    {
      title: "Satisfiability",
      summary: "An assignment is a function, so it needs no data.",
      opens: {
        program: { name: "sat.cf", text: sat },
        ...entry("sat"),
        ...terms("sat (S Z) [[Pos Z, Pos (S Z)], [Neg Z], [Pos (S Z)]]", "sat Z [[Pos Z], [Neg Z]]"),
        note: "The proof shows the assignment that was guessed, as a closure.",
      },
    },
    {
      title: "Quantified formulas",
      summary: "Complete for PSPACE.",
      opens: {
        program: { name: "qbf.cf", text: qbf },
        ...entry("valid"),
        to: 7,
        ...terms("valid (All (Or (Var Z) (Not (Var Z))))", "valid (All (Var Z))"),
        view: "check",
        note: "The data order gives EXPTIME. A closer look at the recursion narrows that.",
      },
    },
    {
      title: "A rewriting system",
      summary: "Even numbers, in the ARI format.",
      opens: {
        program: { name: "even.ari", text: even },
        ...entry("even"),
        ...terms("even (s (s 0))", "even (s 0)"),
        to: 6,
        note: "It takes terms, and not words. Settings names `even` as the entry, which Language needs.",
      },
    },
  ],
};
