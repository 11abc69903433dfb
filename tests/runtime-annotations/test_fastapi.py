import asyncio
import json
from typing import Annotated

import pytest
from fastapi import Depends, FastAPI
from fastapi.exceptions import ResponseValidationError
from models import MEMBER, Audit, HasId, User

app = FastAPI()


@app.post("/identified")
async def identified(user: User & HasId) -> User & HasId:
    assert isinstance(user, User)
    return user


@app.post("/audited")
async def audited(user: User & Audit) -> User & Audit:
    assert isinstance(user, User) and isinstance(user, Audit)
    return user


@app.post("/many")
async def many(users: list[User & HasId]) -> list[int]:
    return [user.id for user in users]


@app.post("/me")
async def me(user: Annotated[User & HasId, Depends(lambda: MEMBER)]) -> User & HasId:
    return user


@app.post("/search")
async def search(user: Annotated[User & HasId, Depends()]) -> list[object]:
    return [user.name, user.id]


@app.post("/incomplete")
async def incomplete() -> User & Audit:
    return User(name="Bo")  # type: ignore


def post(path, body=None, query=b""):
    """Calls the application as a server would, without a socket."""
    sent = []

    async def receive():
        return {"type": "http.request", "body": json.dumps(body).encode()}

    async def send(message):
        sent.append(message)

    headers = [(b"content-type", b"application/json")]
    scope = {"type": "http", "method": "POST", "path": path, "query_string": query, "headers": headers}
    asyncio.run(app(scope, receive, send))
    return sent[0]["status"], json.loads(sent[1]["body"])


def test_request_bodies():
    assert post("/identified", {"name": "Bo", "id": "3"}) == (200, {"name": "Bo", "id": 3})
    audit = {"name": "Cy", "created": "2021-03-04"}
    assert post("/audited", audit) == (200, audit)
    assert post("/many", [{"name": "Bo", "id": 3}]) == (200, [3])


@pytest.mark.parametrize("path, missing", [("/identified", "id"), ("/audited", "created")])
def test_incomplete_request(path, missing):
    status, answer = post(path, {"name": "Bo"})
    assert (status, [fault["loc"] for fault in answer["detail"]]) == (422, [["body", missing]])


def test_response_leaves_out_the_fields_of_a_subclass():
    assert post("/me") == (200, {"name": "Ada", "id": 7})


def test_class_as_dependency():
    assert post("/search", query=b"name=Bo&id=3") == (200, ["Bo", 3])
    assert post("/search", query=b"name=Bo")[0] == 422


def test_incomplete_response():
    with pytest.raises(ResponseValidationError):
        post("/incomplete")


@pytest.mark.parametrize("path, fields", [("/identified", ["id", "name"]), ("/audited", ["created", "name"])])
def test_openapi(path, fields):
    document = app.openapi()
    operation = document["paths"][path]["post"]
    assert "parameters" not in operation
    for part in [operation["requestBody"], operation["responses"]["200"]]:
        name = part["content"]["application/json"]["schema"]["$ref"].split("/")[-1]
        assert sorted(document["components"]["schemas"][name]["required"]) == fields
