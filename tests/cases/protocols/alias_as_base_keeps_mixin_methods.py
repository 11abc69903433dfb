from collections.abc import AsyncIterator, Sized
X = AsyncIterator[int] & Sized
class Q(X):
    async def __anext__(self) -> int: return 1
    def __len__(self) -> int: return 1
q = Q()
assert q.__aiter__() is q
