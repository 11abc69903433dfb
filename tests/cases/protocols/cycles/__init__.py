from . import first
from ._compat import *
from .user import Probe, check

assert check(Probe()) and not check(first)
