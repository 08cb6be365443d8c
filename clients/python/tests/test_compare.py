import numpy as np
import pytest
from pandas.testing import assert_frame_equal

from pathwayfit import InputError, PathwayWarning, compare, enrich


def test_doses_against_a_reference_stay_text(x, sets):
    table = enrich(x, np.tile([10, 0, 2, 0], 10), sets, reference=0).comparisons
    assert list(table["class"].unique()) == ["2", "10"]
    assert list(table[table.q <= 0.01].pathway) == ["SET_0", "SET_0"]


def test_cells_are_summed_within_each_type(cells, sets):
    result = enrich(cells, "disease", sets, positive="lupus", by="donor", split_by="cell_type", versus="B cell",
                    layer="counts")
    assert (result.summary["samples"], result.record["settings"]["group_column"]) == (24, "donor")
    assert [c["findings"][:1] for c in result.summary["comparisons"]] == [["SET_0"], ["SET_0"], []]
    alone = enrich(cells, "disease", sets, positive="lupus", by="donor", subset={"cell_type": "B cell"}, layer="counts")
    assert_frame_equal(result.tables["comparisons/1_B_cell/gene_stats"], alone.gene_stats)


def test_a_donor_with_both_classes_gives_a_pair(cells, sets):
    cells.obs["treated"] = np.tile(["yes", "no"], len(cells) // 2)
    result = enrich(cells, "treated", sets, positive="yes", by="donor", split_by="cell_type", layer="counts")
    assert [c["samples"] for c in result.summary["comparisons"]] == [24, 24]


def test_results_combine_as_their_folders_do(x, y, sets):
    first = enrich(x[:20], y[:20], sets, positive="case", out="a")
    second = enrich(x[20:], y[20:], sets, positive="case", out="b")
    got = compare({"a": first, "b": second})
    assert_frame_equal(got.combined, compare(["a", "b"]).combined)
    assert (got.summary["studies"], got.summary["findings"][0], got.combined.agreeing[0]) == (["a", "b"], "SET_0", 2)
    with pytest.warns(PathwayWarning, match="share samples"):
        compare([first, "a"])
    with pytest.raises(InputError, match="two or more"):
        compare([first])
