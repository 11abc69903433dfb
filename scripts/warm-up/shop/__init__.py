"""The build lowers this folder once, so that the saved bytecode covers the paths that real projects take."""

from shop.model import Entity as Entity
