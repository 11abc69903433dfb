import copy
import pickle
from datetime import date

import pytest
from models import MEMBER, Audit, Greets, HasId, HasRank, Page, Tagged, User
from pydantic import BaseModel, TypeAdapter, ValidationError, validate_call


class Team(BaseModel):
    lead: User & HasId
    founder: User & Audit
    others: list[User & HasId] = []
    deputy: User & Audit | None = None


DATA = {"lead": {"name": "Bo", "id": "3"}, "founder": {"name": "Cy", "created": "2021-03-04"}}


def faults(validate, value):
    with pytest.raises(ValidationError) as caught:
        validate(value)
    return [error["loc"] for error in caught.value.errors()]


def test_fitting_instances_are_kept():
    team = Team(lead=MEMBER, founder=MEMBER, others=[MEMBER], deputy=MEMBER)
    assert team.lead is team.founder is team.others[0] is team.deputy is MEMBER


def test_data_becomes_an_instance_of_every_operand():
    team = Team.model_validate(DATA)
    assert isinstance(team.lead, User) and team.lead.id == 3
    assert isinstance(team.founder, User) and isinstance(team.founder, Audit)
    assert team.founder.created == date(2021, 3, 4)


@pytest.mark.parametrize(
    "change, place",
    [
        ({"lead": {"name": "Bo"}}, ("lead", "id")),
        ({"lead": {"name": "Bo", "id": "three"}}, ("lead", "id")),
        ({"lead": {"name": "", "id": 3}}, ("lead", "name")),
        ({"lead": User(name="Bo")}, ("lead",)),
        ({"founder": {"name": "Cy"}}, ("founder", "created")),
        ({"founder": User(name="Cy")}, ("founder",)),
        ({"others": [1]}, ("others", 0)),
    ],
)
def test_wrong_values_are_refused(change, place):
    assert faults(Team.model_validate, DATA | change) == [place]


def test_dump_has_the_fields_of_the_operands_and_no_others():
    assert Team(lead=MEMBER, founder=MEMBER).model_dump(mode="json", exclude_defaults=True) == {
        "lead": {"name": "Ada", "id": 7},
        "founder": {"name": "Ada", "created": "2020-01-02"},
    }


def test_round_trips():
    team = Team.model_validate(DATA)
    assert Team.model_validate_json(team.model_dump_json()) == team
    assert Team.model_validate_json(team.model_dump_json(), strict=True) == team
    assert copy.deepcopy(team) == team
    assert pickle.loads(pickle.dumps(team)) == team


@pytest.mark.parametrize("mode", ["validation", "serialization"])
def test_json_schema(mode):
    definitions = Team.model_json_schema(mode=mode)["$defs"]
    assert {name: sorted(schema["required"]) for name, schema in definitions.items()} == {
        "UserAndHasId": ["id", "name"],
        "UserAndAudit": ["created", "name"],
    }


def test_property_of_a_protocol_is_a_field():
    class Ranked(BaseModel):
        user: User & HasRank

    assert Ranked(user={"name": "Bo", "rank": "2"}).user.rank == 2
    assert faults(Ranked.model_validate, {"user": {"name": "Bo"}}) == [("user", "rank")]
    assert Ranked(user=MEMBER).model_dump() == {"user": {"name": "Ada", "rank": 1}}


def test_generic_protocol():
    class Post(BaseModel):
        author: User & Tagged[int]

    assert Post(author={"name": "Bo", "tags": ["1"]}).author.tags == [1]


def test_member_of_a_union():
    class Post(BaseModel):
        author: int | Audit | User & HasId

    assert Post(author={"name": "Bo", "id": 3}).model_dump() == {"author": {"name": "Bo", "id": 3}}
    assert Post(author=3).model_dump_json() == '{"author":3}'

    class Comment(BaseModel):
        author: User & HasId | str

    assert Comment(author=MEMBER).model_dump() == {"author": {"name": "Ada", "id": 7}}
    assert Comment(author="Bo").model_dump() == {"author": "Bo"}


def test_method_of_a_protocol_needs_an_instance():
    class Door(BaseModel):
        host: User & Greets

    assert Door(host=MEMBER).host.greet() == "hello, Ada"
    assert faults(Door.model_validate, {"host": {"name": "Bo"}}) == [("host",)]


def test_generic_model():
    class Answer(BaseModel):
        page: Page[int] & HasId
        days: Page[date | None] & HasId | None = None

    assert Answer(page={"items": ["1"], "id": 2}).page.items == [1]
    days = {"items": ["2021-03-04", None], "id": 2}
    assert Answer(page={"items": [], "id": 2}, days=days).days.items == [date(2021, 3, 4), None]
    assert faults(Answer.model_validate, {"page": {"items": ["one"], "id": 2}}) == [("page", "items", 0)]


class Reply[T](BaseModel):
    page: Page[T] & HasId


def test_argument_from_a_generic_model():
    page = {"items": ["1"], "id": "2"}
    assert Reply[int](page=page).model_dump() == {"page": {"items": [1], "id": 2}}
    assert Reply[str](page=page).model_dump() == Reply(page=page).model_dump() == {"page": {"items": ["1"], "id": 2}}
    assert faults(Reply[date].model_validate, {"page": page}) == [("page", "items", 0)]


def test_validated_call():
    @validate_call
    def identify(user: User & HasId) -> int:
        return user.id

    assert [identify(MEMBER), identify({"name": "Bo", "id": "3"})] == [7, 3]
    assert faults(identify, {"name": "Bo"}) == [(0, "id")]


type Founder = User & Audit


def test_type_adapter():
    assert TypeAdapter(Founder).validate_python(DATA["founder"]).created == date(2021, 3, 4)


class Node(BaseModel):
    children: "list[Node & HasId]" = []


def test_model_that_holds_itself():
    tree = Node.model_validate({"children": [{"id": 1, "children": [{"id": "2"}]}]})
    assert tree.children[0].children[0].id == 2
    assert faults(Node.model_validate, {"children": [{}]}) == [("children", 0, "id")]
