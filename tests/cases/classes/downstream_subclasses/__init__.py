import inspect

from . import harbour, user

assert "user" not in inspect.getsource(harbour) and user.Tug.__bases__ == (harbour.Insured, harbour.Boat)
