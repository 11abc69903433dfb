from .counting import counted
from .request import HasBody, HasUrl, Request, Signed


@counted
def send(request: HasUrl & HasBody & Signed) -> None:
    print(f"POST {request.url}: {len(request.body)} bytes, signed {request.signature[:8]}")


draft = Request().to("https://example.com/hook")
for event in ("created", "paid"):
    # Leave out a step, and the checker names the protocol that is missing.
    send(draft.saying(event).signed(b"key").build())
print(f"{send.calls} sent")
