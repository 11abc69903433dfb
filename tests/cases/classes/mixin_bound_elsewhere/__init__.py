from . import mixins as mixins
