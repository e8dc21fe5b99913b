"""How results show at a prompt and in a notebook."""

from xml.etree import ElementTree

import pytest

import catalog


@pytest.mark.parametrize(
    ("call", "text"),
    [
        (lambda: catalog.show("3.3"), "<Description of 3.3: 2-out-of-3:G, 3 components>"),
        (lambda: catalog.compare("a&b", "a", "st"), "<Comparison of a&b with a: st below>"),
        (lambda: catalog.repair("3.4"), "<Repairs of 3.4: best fixed:X1>"),
        (lambda: catalog.aging("a|b"), "<Aging of a|b: proved to preserve IFR, IFRA, NBU>"),
        (lambda: catalog.evaluate("a|b", lifetimes="exp:1"), "<Evaluation of a|b: mean life 1.5>"),
        (lambda: catalog.joint("a&b", "a"), "<JointSignature of a&b and a: Pr(tie) = 1/2>"),
        (lambda: catalog.parrondo("a&b"), "<Pooling for a&b: helps>"),
        (lambda: catalog.relation_table(n=2), "<Matrix of 4 systems>"),
    ],
)
def test_reprs_are_short(db, call, text):
    assert repr(call()) == text


def test_names_stay_text_in_html():
    page = ElementTree.fromstring(catalog.show('"<b>$x" & y')._repr_html_())
    assert "<b>$x" in [cell.text for cell in page.iter("td")]
    assert not list(page.iter("b"))


def test_pictures_and_formulas_are_not_hidden_by_a_table():
    assert catalog.hasse(["a", "a&b"])._repr_html_() is None
    assert catalog.parse("a@first")._repr_html_() is None
