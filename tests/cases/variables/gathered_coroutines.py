# Coroutines that add different protocols keep their results through `gather`.
import asyncio
from typing import Protocol


class Request: ...


class HasUser(Protocol):
    user: str


class HasSession(Protocol):
    session: str


async def auth[R](r: R) -> R & HasUser:
    raise NotImplementedError


async def session[R](r: R) -> R & HasSession:
    raise NotImplementedError


async def main() -> None:
    a, b = await asyncio.gather(auth(Request()), session(Request()))
    a.session  # E
    b.nonsense  # E
