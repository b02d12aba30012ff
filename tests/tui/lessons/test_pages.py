from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from covergame.lessons.bound import Bound
from covergame.lessons.course import LESSONS, Reader
from covergame.lessons.dust import Dust
from covergame.lessons.progress import read_progress
from covergame.proof.inequalities import Census, inequalities
from covergame.tui.lessons.menu import LessonMenu
from covergame.tui.lessons.pages import LessonScreen
from covergame.tui.screens.result import ResultScreen


async def play_the_game(user):
    await user.press("enter")
    session = user.screen.session
    if session.game.adversary is None:
        await user.type(" ".join(["2/3"] * session.game.d) + " x 6")
        await user.type("stop")
    while not isinstance(user.screen, ResultScreen) and not user.screen.position.over:
        await user.press("end" if session.watched else "e")
    await user.press("enter")


@pytest.mark.parametrize("lesson", LESSONS)
def test_a_lesson_can_be_played_to_its_end(drive, lesson):
    async def script(user):
        reader = user.screen.reader
        for page, leaf in enumerate(reader.lesson.leaves, 1):
            await user.sees(f"{leaf.title} page {page} of")
            text = user.screen.query_one("Markdown")
            await user.until(lambda text=text: text.size.height > 1)
            assert text.outer_size.height <= text.parent.size.height, "the page must fit 80×24"
            if leaf.kind == "play":
                await play_the_game(user)
                continue
            if leaf.kind == "try":
                await user.press("down", "enter")
                await user.sees("You covered 23 bins, and OPT is 50")
                await user.press("enter")
            if leaf.kind == "dial":
                before = reader.sheet().markdown
                await user.press(leaf.name[0])
                assert reader.sheet().markdown != before
            await user.press("enter" if leaf.kind == "ask" else "right")
        await user.sees(f"✔ {LESSONS.index(lesson) + 1}. {lesson.title}")

    drive(lambda: LessonMenu(lesson), script)
    assert read_progress()[lesson.name].done


@pytest.mark.parametrize("lesson", LESSONS)
def test_a_reader_who_only_turns_pages_gets_every_answer(lesson):
    reader, kinds = Reader(lesson), [""]
    while not reader.finished:
        sheet = reader.sheet()
        assert sheet.markdown.startswith("**Answer: ") == (kinds[-1] == "ask")
        kinds.append(sheet.leaf.kind)
        reader.forward()
    assert {"play", "ask"} <= set(kinds)


@pytest.mark.parametrize(("size", "ending"), [(1, "stop"), (5, "X2")])
def test_the_guess_and_the_inequalities_follow_the_readers_own_bins(size, ending):
    reader = Reader(Bound)
    session = reader.task.begin()
    session.pattern(size, 50)
    reader.played(session.position().record)
    reader.answer(reader.sheet().choices.index(ending))
    assert reader.sheet().markdown.startswith(f"**✔ Yes: {ending}.")
    reader.forward()
    reader.forward()
    assert f"z1 = {50 * (size == 1)}, z2 = 0" in Reader(Bound).sheet().markdown


def test_playing_the_specks_again_drops_the_game_that_went_on_from_them():
    reader = Reader(Dust)
    for _ in range(3):
        reader.forward()
    reader.page = 0
    reader.played(reader.lesson.games["specks"])
    assert list(reader.lesson.games) == ["specks"]


def test_leaving_a_lessons_game_stays_on_its_page(drive):
    async def script(user):
        await user.press("enter", "n")
        assert "worst" not in user.text
        await user.press("escape")
        await user.sees("page 1 of")

    drive(lambda: LessonScreen(Reader(Bound)), script)


@given(st.integers(2, 4), st.integers(2, 4), st.lists(st.integers(1, 70), min_size=1))
def test_the_inequalities_hold_for_any_bins(k, d, sizes):
    n = 2 * k**d
    moves = [index for index in range(n) for _ in range(sizes[index % len(sizes)])][:n]
    lines = inequalities(k, d, Census.of(moves, k, d))
    assert all(line.left <= line.right for line in lines)
    demands = [line.right / (1 + (line.number == 18)) for line in lines if 16 <= line.number <= 19]
    assert sum(demands) == lines[-3].right
    assert lines[-1].right == Fraction(2, k) + Fraction(k, k - 1)


def test_the_handout_has_the_players_own_figures(cli):
    text = cli("prove", "yao:k=10", "-d", 2, "--player", "partition", "--markdown").out
    for words in ("10/23", "z1 = 0, z2 = 40, m_1 = 10", "(22)", "`partition` expects 9/23"):
        assert words in text


def test_the_handout_for_dust_says_that_it_is_not_refereed(cli):
    text = " ".join(cli("prove", "dust", "--markdown").out.split())
    assert text.startswith("# ")
    assert "not refereed" in text


def test_the_handout_and_json_cannot_share_standard_output(cli):
    assert cli("prove", "yao", "--markdown", "--json").status == 2
