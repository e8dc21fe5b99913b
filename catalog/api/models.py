"""Turn the systems of a question into the items that its model compares."""

from collections.abc import Sequence
from typing import Any

from catalog.api.system import Subject, as_counted
from catalog.lifetimes.distortion import Distortion
from catalog.orders.like import IID, Exchangeable
from catalog.orders.models import Model, model_name


def prepare(systems: Sequence[Subject], model: str, n: int | None) -> tuple[Model[Any], list[Any]]:
    """The model, and an item for each system."""
    name = model_name(model)
    if name == "exchangeable":
        counted = [as_counted(system, "the model exchangeable") for system in systems]
        order = max(system.n for system in counted) if n is None else n
        return Exchangeable(order), [system.signature(order) for system in counted]
    return IID(), [Distortion.of(system) for system in systems]
