# Only a real class can be called, raised, caught or asked for a member.
class AppError(Exception):
    status = 500


class Combining(type):
    def __and__(cls, other: type) -> type:
        return cls


class Owner(metaclass=Combining): ...


class Staff(metaclass=Combining): ...


Missing = AppError & KeyError
Lookup = LookupError & KeyError
Permission = Owner & Staff


def fail(choice: int) -> None:
    if choice == 0:
        raise Missing  # E: not-a-class
    if choice == 1:
        raise Missing("name")  # E: not-a-class
    raise Lookup("name")


def status() -> object:
    print(Missing.__doc__, Lookup.args)
    return Missing.status  # E: not-a-class


def catch() -> None:
    try:
        fail(2)
    except (ValueError, Missing) as error:  # E: not-a-class
        print(error)
    except AppError & OSError:  # E: not-a-class
        pass
    except Lookup:
        pass


assert isinstance(Permission(), Owner) and isinstance((Owner & Staff)(), Owner)
