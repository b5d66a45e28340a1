"""The peers of `just bench notations languages grading`: PyPI's automata-lib, Lark and Pyformlang.

Each job prints its answer, and then its seconds without those of starting Python and importing.
One that passes a limit exits with 3, as `consfree` does.
"""

import os
import resource
import signal
import sys
import time
from collections.abc import Callable
from pathlib import Path

from automata.fa.dfa import DFA
from automata.fa.nfa import NFA
from lark import Lark
from pyformlang.cfg import CFG  # type: ignore[import-untyped]
from pyformlang.regular_expression import Regex  # type: ignore[import-untyped]

MAX_SECONDS = 40
MAX_BYTES = 4 << 30


def nfa(expression: str) -> NFA:
    """Left to itself, the library takes the digits of a count for letters."""
    return NFA.from_regex(expression, input_symbols=set(filter(str.isalpha, expression)))


def states(expression: str) -> int:
    """The states of the minimal automaton, with the trap state that the library leaves out."""
    automaton = DFA.from_nfa(nfa(expression), minify=True)
    letters = len(automaton.input_symbols)
    has_trap = any(len(row) < letters for row in automaton.transitions.values())
    return len(automaton.states) + has_trap


def equal_as_nfas(first: str, second: str) -> bool:
    """By Hopcroft and Karp's algorithm, which builds only the sets that it needs."""
    return nfa(first) == nfa(second)


def equal_as_dfas(first: str, second: str) -> bool:
    a, b = (DFA.from_nfa(nfa(it), minify=False) for it in (first, second))
    return a == b


def derives(grammar: str, word: str) -> bool:
    """Lark is fastest with its basic lexer, and when it makes no tree from its forest."""
    return Lark(grammar, parser="earley", lexer="basic", ambiguity="forest").parse(word) is not None


def is_finite(grammar: str) -> bool:
    return bool(CFG.from_text(grammar).is_finite())


def is_subset(grammar: str, expression: str) -> bool:
    """The product is with the minimal automaton. Without spaces, a word would be one letter."""
    outside = Regex(" ".join(expression)).to_epsilon_nfa().minimize().get_complement().minimize()
    return bool(CFG.from_text(grammar).intersection(outside).is_empty())


def grades(model: str, submissions: str) -> int:
    """A checksum: each line's shortest wrong words by their lengths, and its agreement up to 20."""

    def dfa(expression: str) -> DFA:
        return DFA.from_nfa(NFA.from_regex(expression, input_symbols={"a", "b"}), minify=True)

    wanted, total = dfa(model), 0.0
    for own in map(dfa, submissions.splitlines()):
        surplus, missing = own.difference(wanted), wanted.difference(own)
        total += sum(it.minimum_word_length() + 1 for it in (surplus, missing) if not it.isempty())
        counts = (
            [it.count_words_of_length(n) for it in (wanted, surplus, missing)] for n in range(21)
        )
        shares = [(right - less) / (right + more) for right, more, less in counts if right + more]
        total += sum(shares) / len(shares)
    return round(1000 * total)


JOBS: dict[str, Callable[..., int]] = {
    job.__name__: job
    for job in (states, equal_as_nfas, equal_as_dfas, derives, is_finite, is_subset, grades)
}

if __name__ == "__main__":
    sys.setrecursionlimit(100_000)
    resource.setrlimit(resource.RLIMIT_AS, (MAX_BYTES, MAX_BYTES))
    signal.signal(signal.SIGALRM, lambda *_: os._exit(3))
    signal.alarm(MAX_SECONDS)
    texts = [Path(name).read_text() for name in sys.argv[2:]]
    started = time.perf_counter()
    try:
        answer = JOBS[sys.argv[1]](*texts)
    except MemoryError:
        os._exit(3)
    print(str(answer).lower(), time.perf_counter() - started)
