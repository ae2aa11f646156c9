"""Markdown tables, printed a row at a time because a row may take minutes."""

import math


def head(*titles: str) -> None:
    row(*titles)
    print("|---|" + "--:|" * (len(titles) - 1))


def row(*cells: str | float) -> None:
    print("| " + " | ".join(c if isinstance(c, str) else number(c) for c in cells) + " |", flush=True)


def number(value: float) -> str:
    """A count in full, and a measurement to three digits."""
    if isinstance(value, int) or not 0 < value < 100:
        return f"{value:,.0f}"
    return f"{value:.{min(4, 2 - math.floor(math.log10(value)))}f}"


def times(ratio: float) -> str:
    return number(ratio) + "×"
