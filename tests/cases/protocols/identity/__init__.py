from . import second as second
