"""Draw docs/play.svg: play the default game part of the way, and export the screen.

python docs/screenshot.py
"""

import asyncio
import os
import re
from pathlib import Path
from tempfile import TemporaryDirectory

from covergame.session.saves import Opened, Slot
from covergame.session.session import Session
from covergame.session.setup import Setup
from covergame.tui.app import CoverGameApp
from covergame.tui.screens.play import PlayScreen


async def screenshot() -> str:
    session = Session(Setup())
    for size, count in ((5, 20), (2, 14), (3, 3), (1, 8)):
        session.pattern(size, count)
    app = CoverGameApp(lambda: PlayScreen(Opened(session, session.position(), Slot())))
    async with app.run_test(size=(96, 24)) as pilot:
        await pilot.pause()
        await pilot.press("up")
        await pilot.pause()
        svg = app.export_screenshot(title="covergame play")
    # Rich links to a web font, which a page that embeds the picture may not load.
    svg = re.sub(r"\s*@font-face \{.*?\}", "", svg, flags=re.S)
    svg = svg.replace("Fira Code", "DejaVu Sans Mono, Menlo, Consolas")
    return re.sub(r"[ \t]+$", "", svg, flags=re.M)


if __name__ == "__main__":
    os.environ.pop("NO_COLOR", None)
    with TemporaryDirectory() as os.environ["COVERGAME_HOME"]:
        Path(__file__).with_name("play.svg").write_text(asyncio.run(screenshot()), "utf-8")
