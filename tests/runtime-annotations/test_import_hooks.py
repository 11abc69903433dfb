import importlib
import sys

import pytest


def import_with_beartype():
    from beartype.claw import beartyping
    from beartype.roar import BeartypeCallHintViolation

    with beartyping():
        return importlib.import_module("guarded"), BeartypeCallHintViolation


def import_with_typeguard():
    from typeguard import TypeCheckError, install_import_hook

    with install_import_hook("guarded"):
        return importlib.import_module("guarded"), TypeCheckError


class Checked:
    def __init__(self, module, refusal):
        class Button(module.Widget, module.Clickable):
            name = "ok"

            def size(self):
                return 2

        class OnlyNamed:
            name = "stranger"

        self.module, self.refusal, self.button = module, refusal, Button()
        self.misfits = [module.Widget(), module.Clickable(), OnlyNamed(), 1]


@pytest.fixture(scope="module", params=[import_with_beartype, import_with_typeguard])
def checked(request):
    yield Checked(*request.param())
    del sys.modules["guarded"]


CALLS = {
    "protocols": (lambda value: value, "okok"),
    "class_and_protocol": (lambda value: value, "ok"),
    "classes": (lambda value: value, "clicked"),
    "optional": (lambda value: value, "ok"),
    "quoted": (lambda value: value, False),
    "in_list": (lambda value: [value], 1),
    "in_dict": (lambda value: {"key": value}, 1),
    "class_object": (type, "Button"),
}


@pytest.mark.parametrize("name", CALLS)
def test_argument(checked, name):
    function, (wrap, result) = getattr(checked.module, name), CALLS[name]
    assert function(wrap(checked.button)) == result
    for misfit in checked.misfits:
        with pytest.raises(checked.refusal):
            function(wrap(misfit))


@pytest.mark.parametrize("name", ["protocols_result", "classes_result"])
def test_result(checked, name):
    function = getattr(checked.module, name)
    assert function(checked.button) is checked.button
    for misfit in checked.misfits:
        with pytest.raises(checked.refusal):
            function(misfit)


def test_type_variable(checked):
    assert checked.module.variable(checked.button) is checked.button
    with pytest.raises(checked.refusal):
        checked.module.variable(1)


def test_hints(checked):
    assert checked.module.every_hint() == ["call", "method", "title", "call"]


def test_dataclass(checked):
    assert checked.module.Panel(checked.button).child is checked.button
