"""Read a typed system. The text is only ever matched against this grammar, never evaluated."""

import difflib
import re
from collections.abc import Callable
from sys import intern
from typing import NamedTuple, NoReturn, TypeVar

from catalog.errors import InputError, LimitError
from catalog.systems import families
from catalog.systems.counts import MixedSystem
from catalog.systems.gates import Formula, all_of, any_of, at_least
from catalog.systems.names import PLAIN_NAME, QUOTED, check_size, unquoted
from catalog.systems.numbers import exact_numbers
from catalog.systems.structure import Structure

MAX_NESTING = 150
MAX_TOKENS = 4_000_000

T = TypeVar("T")

_TOKEN = re.compile(
    r"(?P<statistic>X_?\{\s*[0-9]{1,9}\s*:\s*[0-9]{1,9}\s*\})"
    rf"|(?P<name>{PLAIN_NAME.pattern})|(?P<number>[0-9]{{1,9}}(?![\w.]))|(?P<quoted>{QUOTED})"
    r"|(?P<mark>[(){},&|])|(?P<other>[\w.]+|\S)"
)


class _Token(NamedTuple):
    kind: str
    text: str
    start: int


class _Parser:
    def __init__(self, text: str, start: int = 0) -> None:
        self.text = text
        self.matches = _TOKEN.finditer(text, start)
        self.count = 0
        self.next = _Token("end", "", 0)
        self.take()

    def take(self) -> _Token:
        token = self.next
        self.count += 1
        if self.count > MAX_TOKENS:
            raise LimitError(f"a typed system can have up to {MAX_TOKENS:,} names and marks")
        if match := next(self.matches, None):
            self.next = _Token(match.lastgroup or "", intern(match[0]), match.start())
        else:
            self.next = _Token("end", "", len(self.text.rstrip()))
        return token

    def fail(self, problem: str, token: _Token) -> NoReturn:
        """Raise an error that points at the token."""
        before = self.text[: token.start].split("\n")
        left = before[-1][-50:].expandtabs(1)
        right = self.text[token.start :].split("\n")[0][:25]
        line = f"line {len(before)}, " if "\n" in self.text.strip() else ""
        shown = "".join(c if c.isprintable() else " " for c in left + right)
        raise InputError(
            f"{problem} at {line}column {len(before[-1]) + 1}\n  {shown}\n  {' ' * len(left)}^"
        )

    def unexpected(self, wanted: str) -> NoReturn:
        token = self.next
        if token.text in ("!", "~", "¬"):
            self.fail("a coherent system cannot use negation, found", token)
        found = "the text ends" if token.kind == "end" else f"found {token.text[:30]!r}"
        self.fail(f"expected {wanted}, but {found}", token)

    def accept(self, mark: str) -> bool:
        return self.next.text == mark and bool(self.take())

    def expect(self, mark: str, wanted: str) -> None:
        if not self.accept(mark):
            self.unexpected(wanted)

    def separated(self, mark: str, item: Callable[[], T]) -> list[T]:
        items = [item()]
        while self.accept(mark):
            items.append(item())
        return items

    def component(self) -> str:
        token = self.next
        if token.kind not in ("name", "number", "quoted"):
            self.unexpected("a component")
        self.take()
        if token.kind == "number" and not int(token.text):
            self.fail("components are numbered from 1, but there is a 0", token)
        return f"X{int(token.text)}" if token.kind == "number" else unquoted(token.text)

    def sets(self) -> list[list[str]]:
        sets: list[list[str]] = []
        while not sets or self.accept(",") or self.next.text == "{":
            self.expect("{", "a set such as {1,2}")
            sets.append(self.separated(",", self.component))
            self.expect("}", "',' or '}'")
        self.expect("", "',' and another set")
        return sets

    def formula(self, depth: int = 0) -> Formula:
        if depth > MAX_NESTING:
            raise LimitError(f"the formula is nested more than {MAX_NESTING} deep")
        branches = [[self.atom(depth)]]
        while (mark := self.next.text) in ("&", "|"):
            self.take()
            if mark == "|":
                branches.append([])
            branches[-1].append(self.atom(depth))
        return any_of([all_of(branch) for branch in branches])

    def atom(self, depth: int) -> Formula:
        token = self.next
        if self.accept("("):
            inner = self.formula(depth + 1)
            self.expect(")", "')'")
            return inner
        if token.kind == "statistic":
            failure, n = map(int, re.findall("[0-9]+", self.take().text))
            self.count += n
            return families.k_out_of_n(failure, n, "f")
        name = self.component()
        if token.kind != "name" or not self.accept("("):
            return name
        if name.lower() not in ("min", "max", "kofn"):
            self.fail(f"only min, max and kofn take arguments, but {name!r} has some", token)
        k = self.next
        if name.lower() == "kofn":
            if k.kind != "number":
                self.unexpected("the number of inputs that must work")
            self.take()
            self.expect(",", "',' and the inputs of kofn")
        inputs = self.separated(",", lambda: self.formula(depth + 1))
        self.expect(")", "',' or ')'")
        needed = {"min": len(inputs), "max": 1}.get(name.lower()) or int(k.text)
        if not 1 <= needed <= len(inputs):
            self.fail(f"kofn with {len(inputs)} inputs cannot ask for {needed}", k)
        return at_least(needed, inputs)


def parse(text: str) -> Structure | MixedSystem:
    """A formula, sets, a family, a key or a signature.

    >>> parse("pump & (a | b)").min_cuts()
    (('pump',), ('a', 'b'))
    """
    stripped = text.strip()
    if not stripped:
        raise InputError("no system was given: name one like 4.7, bridge or 'min(X1,max(X2,X3))'")
    if prefix := re.match(r"\s*(paths|cuts|signature)\s*:", text, re.IGNORECASE):
        kind = prefix[1].lower()
        if kind == "signature":
            check_size(text.count(",") + 1)
            return MixedSystem.from_signature(exact_numbers(text[prefix.end() :], "the signature"))
        sets = _Parser(text, prefix.end()).sets()
        return Structure.from_paths(sets) if kind == "paths" else Structure.from_cuts(sets)
    if key := re.fullmatch(r"([0-9]{1,9}):(\w*)", stripped):
        if not re.fullmatch("(0x)?[0-9a-f]+", key[2].lower()):
            raise InputError(f"the truth table of the key {stripped!r} is not hexadecimal")
        try:
            return Structure.from_table(int(key[2], 16), int(key[1]))
        except InputError as error:
            raise type(error)(f"in the key {stripped[:40]!r}, {error}") from None
    if family := families.parse_family(stripped):
        return Structure.from_formula(family)
    # A slip such as "brigde" must not pass for a system of one component.
    if PLAIN_NAME.fullmatch(word := stripped.partition(":")[0]) and (
        close := difflib.get_close_matches(word[:40].lower(), families.FORMS, 1, 0.75)
    ):
        raise InputError(f"unknown system {stripped!r}: did you mean {families.FORMS[close[0]]}?")
    parser = _Parser(text)
    formula = parser.formula()
    parser.expect("", "'&', '|' or the end")
    return Structure.from_formula(formula)
