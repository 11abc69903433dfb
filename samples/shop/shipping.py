from collections.abc import Iterable

from .traits import Named, Sellable, Weighed


def label(parcel: Named & Weighed) -> str:
    return f"{parcel.name} ({parcel.grams} g)"


def labels(items: Iterable[Sellable]) -> list[str]:
    """Only what has a weight goes in the post."""
    return [label(item) for item in items if isinstance(item, Sellable & Weighed)]
