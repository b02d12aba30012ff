import runpy
from pathlib import Path


def test_the_search_improves_the_player_on_lists_that_it_never_saw():
    example = runpy.run_path(str(Path(__file__).parents[1] / "examples" / "tuning.py"))
    score, held_out = example["score"], example["HELD_OUT"]
    assert not set(held_out) & set(example["TRAINING"])
    assert score(example["search"](steps=40), held_out) > 1.2 * score(example["Weighted"], held_out)
