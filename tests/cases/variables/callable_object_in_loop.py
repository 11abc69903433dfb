# An object whose call adds members does so as a loop's variable too.
from typing import Protocol, cast


class Request: ...


class HasUser(Protocol):
    user: str


class Login:
    def __call__[R: Request](self, request: R) -> R & HasUser:
        setattr(request, "user", "ada")
        return cast(R & HasUser, request)


def users(request: Request, logins: list[Login], named: dict[str, Login]) -> list[str]:
    found = [each(request).user for each in logins]
    for login in logins:
        found.append(login(request).user)
    for _, other in named.items():
        found.append(other(request).user)
        print(other(request).password)  # E
    return found


assert users(Request(), [Login()], {}) == ["ada", "ada"]
