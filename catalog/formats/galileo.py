"""Static fault trees in the Galileo language."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction

from catalog.errors import InputError, LimitError, naming
from catalog.formats.fault_trees import Connective, Term, failed_by, probability, tree_system
from catalog.formats.options import FileOptions
from catalog.formats.text import MAX_WORDS, shown
from catalog.systems.numbers import exact_number
from catalog.systems.structure import Structure

_TOKEN = re.compile(r'//.*|/\*[\s\S]*?(?:\*/|\Z)|("[^"\n]*"|[;="]|(?:[^\s;="/]|/(?![/*]))++)')
_DYNAMIC = {
    **dict.fromkeys(("pand", "por"), "a priority gate"),
    **dict.fromkeys(("wsp", "csp", "hsp", "spare"), "a spare gate"),
    **dict.fromkeys(("fdep", "pdep"), "a dependency"),
    **dict.fromkeys(("seq", "mutex"), "a restriction on the order of failures"),
}


def is_galileo(text: str) -> bool:
    return bool(re.search(r'(?im)(^|;)[ \t]*toplevel[ \t]+["\w]', text))


def _statements(text: str) -> Iterator[tuple[int, list[str]]]:
    """The first line and the words of each statement."""
    words: list[str] = []
    line, counted = 1, 0
    for count, match in enumerate(_TOKEN.finditer(text)):
        if count > MAX_WORDS:
            raise LimitError(f"a Galileo file can have up to {MAX_WORDS:,} words")
        if not words or match[1] == '"':
            line, counted = line + text.count("\n", counted, match.start()), match.start()
        if match[1] == '"':
            raise InputError(f"line {line}: a quote is not closed")
        if match[1] == ";" and words:
            yield line, words
            words = []
        elif match[1] and match[1] != ";":
            words.append(match[1])
    if words:
        yield line, words


def _name(word: str) -> str:
    if word == "=" or not (name := word.strip('"').strip()):
        raise InputError(f"expected a name, but found {shown(word)}. Is a ';' missing?")
    return name


def _gate(name: str, kind: str, words: Sequence[str]) -> Connective:
    inputs = tuple(map(_name, words))
    voting = re.fullmatch(r"vot([0-9]{1,9})|([0-9]{1,9})(?:of|oo|/)([0-9]{1,9})", kind)
    if not voting and kind not in ("and", "or"):
        if kind in ("not", "nand", "nor", "xor") and inputs:
            return Connective(kind, inputs)
        raise InputError(f"{shown(name)} has the type {shown(kind)}: use and, or, 2of3 or vot2")
    least = int(voting[1] or voting[2]) if voting else 1
    if not 1 <= least <= len(inputs) or (voting and int(voting[3] or len(inputs)) != len(inputs)):
        raise InputError(f"the {kind} gate {shown(name)} has {len(inputs)} inputs")
    return Connective("atleast" if voting else kind, inputs, least)


def _chance(name: str, words: Sequence[str], time: Fraction | None) -> Fraction | None:
    """The probability of a basic event: as given, or from its rate and the mission time."""
    if len(words) % 3 or set(words[1::3]) - {"="}:
        raise InputError(f"write the values of {shown(name)} like prob=0.01, and end with ';'")
    values = {key.lower(): value for key, value in zip(words[::3], words[2::3])}
    if values.pop("repl", "1") != "1":
        raise InputError(f"{shown(name)} is replicated with repl: define each copy as an event")
    if exact_number(values.pop("cov", 1), "the coverage") != 1:
        raise InputError(f"{shown(name)} has imperfect coverage, which a static tree cannot have")
    if "prob" in values and "lambda" not in values:
        return probability(exact_number(values["prob"], f"the probability of {shown(name)},"), name)
    if time is not None and "lambda" in values and values.keys() <= {"lambda", "dorm", "res"}:
        if (rate := exact_number(values["lambda"], f"the rate of {shown(name)},")) < 0:
            raise InputError(f"the rate of {shown(name)} is negative")
        return failed_by(rate * time)
    return None


def read_galileo(text: str, options: FileOptions) -> Structure:
    gates: dict[str, Term] = {}
    chances: dict[str, Fraction] = {}
    lines: dict[str, int] = {}
    uses: dict[str, str] = {}  # where each name is first used
    top = None
    for line, (first, *words) in _statements(text):
        with naming(f"line {line}"):
            if first.lower() == "toplevel":
                if top or len(words) != 1:
                    raise InputError("toplevel must come once, with one name and then ';'")
                top = _name(words[0])
                uses[top] = f"line {line}: toplevel names"
                continue
            if first == "param":
                continue
            name, kind = _name(first), words[0].lower() if words else ""
            if name in lines:
                raise InputError(f"{shown(name)} is already defined in line {lines[name]}")
            lines[name] = line
            if dynamic := _DYNAMIC.get(re.split("[-<]", kind)[0]):
                raise InputError(
                    f"{shown(name)} is {dynamic} ({kind}), which is dynamic: "
                    "only static fault trees are systems"
                )
            if words and words[1:2] != ["="]:
                gates[name] = gate = _gate(name, kind, words[1:])
                for used in gate.inputs:
                    uses.setdefault(str(used), f"line {line}: the gate {shown(name)} uses")
            elif (chance := _chance(name, words, options.time)) is not None:
                chances[name] = chance
    for name, where in uses.items():
        if name not in lines:
            raise InputError(f"{where} {shown(name)}, which is not defined")
    if top and top not in gates:  # a lone basic event
        gates, top = {**gates, f"{top};": top}, f"{top};"
    return tree_system(gates, chances, options.top_event or top)
