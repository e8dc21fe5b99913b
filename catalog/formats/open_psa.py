"""Fault trees in the Open-PSA Model Exchange Format."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from catalog.errors import naming
from catalog.formats.fault_trees import (
    NEGATING,
    Connective,
    Term,
    failed_by,
    probability,
    tree_system,
)
from catalog.formats.markup import Element
from catalog.formats.options import FileOptions
from catalog.formats.text import note, shown
from catalog.systems.notation import MAX_NESTING
from catalog.systems.numbers import exact_number
from catalog.systems.structure import Structure

# The attribute that holds an event's true name, where the format does not allow it as a name.
TRUE_NAME = "component-name"

_EVENTS = ("gate", "basic-event", "house-event")
_UNAPPLIED = {
    "define-ccf-group": "common-cause group",
    "define-substitution": "substitution",
}


class _Definition(NamedTuple):
    kind: str
    name: str  # unique in the file: a private one has its containers' names in front
    scope: str
    element: Element

    @property
    def body(self) -> Element | None:
        found = [x for x in self.element.children if x.tag not in ("label", "attributes")]
        if len(found) > 1:
            found[1].fail(f"{shown(self.name)} has more than one formula")
        return found[0] if found else None


def _definitions(container: Element, scope: str, role: str) -> Iterator[_Definition]:
    for element in container.children:
        own_role = element.attributes.get("role", role).strip().lower()
        kind = element.tag.removeprefix("define-")
        if kind in ("fault-tree", "component"):
            yield from _definitions(element, f"{scope}{element.get('name')}.", own_role)
        elif kind == "model-data":
            yield from _definitions(element, scope, role)
        elif kind in (*_EVENTS, "parameter"):
            name = (scope if own_role == "private" else "") + element.get("name")
            yield _Definition(kind, name, scope, element)
        elif kind == "include":
            element.fail("other files are not included: put the whole tree in one file")
        elif what := _UNAPPLIED.get(element.tag):
            note(f"the {what} in line {element.line} is left out: the gates alone are the system.")


def _true_name(definition: _Definition) -> str:
    for attributes in definition.element.all("attributes"):
        for attribute in attributes.children:
            if attribute.attributes.get("name") == TRUE_NAME and attribute.get("value"):
                return attribute.attributes["value"]
    return definition.name


def _whole(element: Element, attribute: str) -> int:
    if not ((text := element.get(attribute)).isdecimal() and len(text) < 10):
        element.fail(f"{attribute} must be a whole number, not {shown(text)}")
    return int(text)


def _truth(element: Element) -> bool:
    if (value := element.get("value").lower()) not in ("true", "false", "1", "0"):
        element.fail(f"a constant is true or false, not {shown(value)}")
    return value in ("true", "1")


class _Model:
    def __init__(self, root: Element, time: Fraction | None) -> None:
        self.time = time
        # Events and parameters have a space of names each.
        self.defined: dict[tuple[bool, str], _Definition] = {}
        self.parameters: dict[str, Fraction | None] = {}
        for each in _definitions(root, "", "public"):
            if earlier := self.defined.get(key := (each.kind == "parameter", each.name)):
                each.element.fail(
                    f"{shown(each.name)} is already defined in line {earlier.element.line}"
                )
            self.defined[key] = each
        self.by_path = {
            (is_parameter, each.scope + each.element.get("name")): each
            for (is_parameter, _), each in self.defined.items()
        }

    def find(self, reference: Element, scope: str) -> _Definition | None:
        """What a name means: in its own container, else as a public name or a whole path."""
        space, name = reference.tag == "parameter", reference.get("name")
        return (
            self.by_path.get((space, scope + name))
            or self.defined.get((space, name))
            or self.by_path.get((space, name))
        )

    def term(self, element: Element, gate: _Definition) -> Term:
        kind = element.tag
        if kind in ("constant", "bool"):
            return _truth(element)
        if kind in ("event", *_EVENTS):
            if found := self.find(element, gate.scope):
                return _true_name(found)
            kind = element.attributes.get("type", kind)
            if kind in ("gate", "house-event"):  # only a basic event needs no definition
                what = f"{kind.replace('-', ' ')} {shown(element.get('name'))}"
                element.fail(f"the {what}, which {shown(gate.name)} uses, is not defined")
            return element.get("name")
        if kind not in ("and", "or", "atleast", "null", *NEGATING):
            element.fail(
                f"the gate {shown(gate.name)} uses <{kind[:40]}>, which is not a static "
                "connective such as <and>, <or> or <atleast>"
            )
        inputs = tuple(self.term(child, gate) for child in element.children)
        least = _whole(element, "min") if kind in ("atleast", "cardinality") else 1
        exactly = {"not": 1, "null": 1, "imply": 2}.get(kind, len(inputs))
        if len(inputs) != exactly or len(inputs) < max(least, 1):
            asked = f" min={least}" if kind in ("atleast", "cardinality") else ""
            element.fail(f"<{kind}{asked}> in the gate {shown(gate.name)} has {len(inputs)} inputs")
        most = _whole(element, "max") if kind == "cardinality" else 0
        return inputs[0] if kind == "null" else Connective(kind, inputs, least, most)

    def value(self, element: Element, scope: str, depth: int = 0) -> Fraction | None:
        """The value of an expression, or None if it is random or of a kind that is not read."""
        if depth > MAX_NESTING:
            element.fail(f"parameters form a cycle, or are nested over {MAX_NESTING} deep")
        if element.tag in ("float", "int"):
            text = element.get("value")
            with naming(f"line {element.line}"):
                return exact_number(text)
        if element.tag == "parameter":
            if not (found := self.find(element, scope)) or not found.body:
                element.fail(f"the parameter {shown(element.get('name'))} is not defined")
            if found.name not in self.parameters:
                self.parameters[found.name] = self.value(found.body, found.scope, depth + 1)
            return self.parameters[found.name]
        if element.tag in ("system-mission-time", "mission-time"):
            return self.time
        values = [self.value(child, scope, depth + 1) for child in element.children]
        known = [value for value in values if value is not None]
        # Parameters that square one another would soon fill the memory.
        size = sum(x.numerator.bit_length() + x.denominator.bit_length() for x in known)
        if not known or len(known) < len(values) or size > 20_000:
            return None
        match element.tag, known:
            case "add", _:
                return sum(known, Fraction())
            case "sub", [first, *others]:
                return first - sum(others)
            case "mul", _:
                return Fraction(math.prod(known))
            case "div", [first, *others] if all(others):
                return first / math.prod(others)
            case "exponential", [rate, time]:
                return failed_by(rate * time)
        return None


def read_open_psa(root: Element, options: FileOptions) -> Structure:
    model = _Model(root, options.time)
    gates: dict[str, Term] = {}
    chances: dict[str, Fraction] = {}
    for each in model.defined.values():
        body, name = each.body, _true_name(each)
        if each.kind == "house-event":
            gates[name] = _truth(body) if body else False
        elif each.kind == "gate":
            if not body:
                each.element.fail(f"the gate {shown(name)} has no formula")
            gates[name] = model.term(body, each)
        elif each.kind == "basic-event" and body:
            chance = model.value(body, each.scope)
            if chance is not None:
                with naming(f"line {body.line}"):
                    chances[name] = probability(chance, name)
    return tree_system(gates, chances, options.top_event)
