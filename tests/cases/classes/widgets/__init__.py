from . import user as user
