import asyncio
from .base import Configurable, identify
from .impl import Dark, Static, Theme


async def main() -> list[str]:
    themes = Static[Theme](Theme, Dark)
    for kind in await themes.select(Configurable):
        print(kind.colour, kind.settings, kind().colour)
    return [kind.configure() + kind.colour for kind in await themes.configurable()]


def wrong() -> None:
    identify(Theme())  # E
    Configurable.configure()  # E


assert asyncio.run(main()) == ["theme{}red"]
assert identify(Dark()) == identify(Theme) == "theme"
