"""A builder whose type says which parts of the request are there."""

from __future__ import annotations

import hashlib
import hmac
from types import SimpleNamespace
from typing import Generic, Protocol, TypeVar, cast

T = TypeVar("T")


class HasUrl(Protocol):
    url: str


class HasBody(Protocol):
    body: bytes


class Signed(Protocol):
    signature: str


class Request(Generic[T]):
    def __init__(self, **parts: object) -> None:
        self._parts = parts

    def to(self, url: str) -> Request[T & HasUrl]:
        return Request(**self._parts, url=url)

    def saying(self, text: str) -> Request[T & HasBody]:
        return Request(**self._parts, body=text.encode())

    def signed(self: Request[T & HasBody], key: bytes) -> Request[T & HasBody & Signed]:
        """Only a request that has a body can be signed."""
        digest = hmac.new(key, self.build().body, hashlib.sha256)
        return Request(**self._parts, signature=digest.hexdigest())

    def build(self) -> T:
        return cast(T, SimpleNamespace(**self._parts))
