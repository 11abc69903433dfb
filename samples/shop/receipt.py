"""The standard library's protocols combine with the shop's own."""

from collections.abc import Iterable, Sized

from .traits import Priced, Sellable


def receipt(order: Iterable[Sellable] & Sized & Priced) -> str:
    rows = [(item.name, item.price) for item in order]
    rows.append((f"Total for {len(order)} items", order.price))
    return "\n".join(f"{text:<24}{price:>8}" for text, price in rows)
