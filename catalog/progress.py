"""How a long job says how far it is."""

from collections.abc import Callable

Progress = Callable[[int, int], None]  # called with the steps done and their total
