from decimal import Decimal

from .cart import Cart
from .catalog import Book, Download
from .receipt import receipt
from .shipping import labels
from .stock import Shelf, move_all, rotate


def main() -> None:
    shelf = Shelf(Book("Flatland", Decimal("7.50"), 120), Book("Middlemarch", Decimal("12.00"), 640))
    print("Book of the day:", rotate(shelf).name)

    cart = Cart()
    move_all(shelf, cart)
    cart.put(Download("Goldberg Variations", Decimal("4.25"), "https://example.com/goldberg"))
    print(receipt(cart))
    print("To post:", ", ".join(labels(cart)))


if __name__ == "__main__":
    main()
