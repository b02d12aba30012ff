from pathlib import Path

import nbformat
from nbclient import NotebookClient

NOTEBOOK = Path(__file__).parents[1] / "examples" / "study.ipynb"


def test_the_example_notebook_runs_in_a_kernel_and_every_result_shows_itself(tmp_path):
    notebook = nbformat.read(NOTEBOOK, 4)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    claims = "assert worst.ratio_upper < 0.1 and games[1].covered > 5 * games[0].covered"
    notebook.cells.append(nbformat.v4.new_code_cell(claims))
    NotebookClient(notebook, timeout=600, resources={"metadata": {"path": tmp_path}}).execute()
    for cell in cells:
        *before, result = cell.outputs
        assert not [output for output in before if output.get("name") == "stderr"]
        assert {"text/html", "image/png"} & set(result.data), cell.source
    assert cells[1].outputs[-1].data["text/html"].count("<img") == 2  # the jars, and the ratio
    assert (tmp_path / "ratios.pdf").read_bytes().startswith(b"%PDF")
