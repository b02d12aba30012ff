import io
from datetime import date

import numpy as np
import pytest

ITEMS = "1/2 1/4; 1/3 1"


def npy(array):
    data = io.BytesIO()
    np.save(data, array)
    return data.getvalue()


@pytest.mark.parametrize(
    "text",
    [
        '[[0.5, 0.25], ["1/3", 1]]',
        "[[5e-1, 0.25], [0.3333333333333333, 1.0]]",
        '[0.5, "25%"]\n["1/3", 1]\n',
        '[{"name": "a", "x": 0.5, "y": 0.25}, {"y": 1, "x": "1/3", "name": "b"}]',
        '{"x": 0.5, "y": 0.25}\n{"x": "1/3", "y": 1}\n',
        '{"capacity": 12, "items": [[6, 3], [4, 12]]}',
        '{"capacity": [6, 4], "Items": [[3, 1], [2, 4]]}',
        '{"capacity": {"y": 4, "x": 6}, "items": [{"x": 3, "y": 1}, {"x": 2, "y": 4}]}',
    ],
)
def test_json_holds_lists_or_objects(read, text):
    assert read(text) == ITEMS
    assert read(text.encode("utf-16"), "list.JSON") == ITEMS


def test_a_json_decimal_means_what_it_says(read):
    assert read("[0.3333, 0.1]") == "3333/10000; 1/10"


def test_a_json_capacity_follows_its_column(read):
    assert read('{"capacity": [6, 4], "items": [[3, 1]], "by": "x"}', columns="2,1") == "1/4 1/2"
    assert "left out the field by" in read.notes


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[[0.5, 0.5],\n[0.5", "line 2, column 5: bad JSON"),
        ("[]", "no items"),
        ("[[]]", "d must be a whole number"),
        ("[[0.5, NaN]]", "item 0, column 2: 'NaN' is not a number"),
        ("[[0.5, true]]", "'true' is not a number"),
        ("[[0.5, [1]]]", "item 0, column 2"),
        ("[[0.5, 0.5], [0.5]]", "item 1 has 1 value, and item 0 has 2"),
        ("[[0.5], 0.5]", "item 1 is a single value, and item 0 is a list"),
        ('[{"x": 1, "y": 1}, {"x": 1}]', "item 1, column y: the cell is empty"),
        ('[{"x": 1, "x": 0}]', "the field 'x' twice"),
        ('{"sizes": [1]}', 'needs the field "items", and this has sizes'),
        ('{"capacity": [1, 2], "items": [{"x": 1, "y": 1}]}', "be written like an item"),
        ('{"capacity": {"x": 1}, "items": [{"x": 1, "y": 1}]}', "it has no value for 'y'"),
    ],
)
def test_bad_json_is_refused_with_its_place(read, text, message):
    assert message in read.refusal(text)


@pytest.mark.parametrize("kind", ["<f8", ">f8", "f4"])
@pytest.mark.parametrize("order", "CF")
def test_an_array_has_a_row_for_each_item(read, kind, order):
    assert read(npy(np.array([[0.5, 0.25], [1 / 3, 1]], kind, order=order))) == ITEMS


def test_an_array_may_be_flat_whole_or_boolean(read):
    assert read(npy(np.array([3, 2**63], np.uint64)), capacity=6) == "1/2; 1"
    assert read(npy(np.array([[True, False]])), columns="2,1") == "0 1"


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (npy(np.array([[0.5, 1], [1, np.nan]])), "item 1, column 2: nan is not a finite number"),
        (npy(np.array([np.inf])), "inf is not a finite number"),
        (npy(np.zeros((2, 2, 2))), "the shape (2, 2, 2)"),
        (npy(np.zeros((0, 2))), "the shape (0, 2)"),
        (npy(np.array([1j])), "holds 'complex128'"),
        (npy(np.array([0.5], object)), "Python objects, which are never loaded"),
        (npy(np.zeros(4))[:-1], "cut off"),
        (npy(np.zeros(4))[:20], "header"),
        (npy(np.zeros(4)) * 2, "more after the array"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_array_is_refused(read, data, message):
    assert message in read.refusal(data)


def test_a_sheet_is_read_as_a_table(read, workbook):
    rows = [["Pods"], [], [None, "name", "day", "cpu", "mem"]]
    rows += [[None, "a", date(2024, 5, 1), 0.5, "0,25"], ["# more"], [None, "b", None, 1 / 3, 1]]
    assert read(workbook(about=[["Read me"]], pods=rows)) == ITEMS
    assert "read the sheet 'pods'" in read.notes


def test_a_sheet_is_chosen_by_name(read, workbook):
    data = workbook(May=[[0.5]], June=[[], [], ["x", "y"], [0.5, 1], [None, 1]])
    assert "choose with --instance from May, June" in read.refusal(data)
    assert "row 5, column x: the cell is empty" in read.refusal(data, instance="june")


def test_a_cut_off_workbook_is_refused(read, workbook):
    assert "damaged" in read.refusal(workbook(pods=[[0.5]])[:-200])
