import tracemalloc

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from pathwayfit import InputError, PathwayWarning, _cells, enrich, run

anndata, sparse = pytest.importorskip("anndata"), pytest.importorskip("scipy.sparse")


def checksum(result):
    return result.record["inputs"][0]["sha256"]


@pytest.mark.parametrize("form", [sparse.csr_matrix, sparse.csc_matrix, sparse.csr_matrix.toarray, "on disk"])
def test_sums_equal_those_of_pandas(cells, sets, form, monkeypatch):
    monkeypatch.setattr(_cells, "BLOCK_VALUES", 3000)
    chosen = cells[cells.obs.cell_type == "B cell"]
    sums = chosen.to_df("counts").groupby(chosen.obs.donor, sort=False).sum()
    want = enrich(sums, "disease", sets, covariates="age", samples=chosen.obs.groupby("donor").first())

    cells.X = None
    cells.X = cells.layers["counts"] if form == "on disk" else form(cells.layers["counts"])
    if form == "on disk":
        cells.write("cells.h5ad")
        cells = anndata.read_h5ad("cells.h5ad", backed="r")
    got = enrich(cells, "disease", sets, covariates="age", by="donor", subset={"cell_type": "B cell"})
    assert checksum(got) == checksum(want)
    assert_frame_equal(got.enrichment, want.enrichment)


def test_sums_get_tmm_unless_told_otherwise(cells, sets):
    for given, used in [(None, "tmm"), ("logcpm", "logcpm")]:
        result = enrich(cells, "disease", sets, by="donor", layer="counts", transform=given)
        assert result.record["reading"]["values"]["transform"] == used


def test_predict_takes_the_layer_of_the_run(cells, sets):
    fit = run(cells, "disease", sets, by="donor", layer="counts")
    calls = fit.predict(cells, by="donor")
    assert dict(zip(calls["sample"], calls.predicted)) == dict(zip(cells.obs.donor, cells.obs.disease))


def test_several_columns_name_a_sample(cells, sets):
    cells.obs.loc["cell0", "donor"] = None
    with pytest.warns(PathwayWarning, match="1 cells have no value"):
        result = enrich(cells, "cell_type", sets, by=["donor", "cell_type"], group_column="donor", layer="counts")
    assert result.summary["samples"] == 24


@pytest.mark.parametrize("options, message", [
    ({}, "Cells are not samples"),
    ({"by": "donor"}, r"only raw counts .* of \['counts'\]"),
    ({"by": "cell_type", "layer": "counts"}, "'disease' varies within the sample"),
    ({"by": "donor", "layer": "counts", "covariates": "cell_type"}, "'cell_type' varies"),
    ({"by": "donor", "subset": {"cell_type": "B"}}, "no row has the cell_type 'B'"),
    ({"by": "donor", "layer": "spliced"}, "no layer 'spliced'"),
])
def test_refusals(cells, sets, options, message):
    with pytest.raises(InputError, match=message):
        run(cells, "disease", sets, **options)


def test_cells_are_known_by_their_zeros_too(cells, sets):
    del cells.obs["donor"], cells.obs["cell_type"]
    with pytest.raises(InputError, match="most values are zero"):
        enrich(cells, "disease", sets)
    assert enrich(cells[:30], "disease", sets, by=False).summary["samples"] == 30


def test_200000_cells_take_less_than_their_own_size_again():
    count, each, genes = 200_000, 100, 2000
    columns = (np.arange(count, dtype=np.int32)[:, None] % 19 + 20 * np.arange(each, dtype=np.int32)).ravel()
    starts = each * np.arange(count + 1)
    counts = sparse.csr_matrix((np.ones(count * each, np.float32), columns, starts), (count, genes))
    donor = np.arange(count) % 20
    cells = anndata.AnnData(counts, pd.DataFrame({"donor": donor, "ill": donor % 2}, np.arange(count).astype(str)))
    tracemalloc.start()
    result = enrich(cells, "ill", {k: cells.var_names[k::50] for k in range(50)}, by="donor", draws=100)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert result.summary["samples"] == 20 and peak < counts.data.nbytes + counts.indices.nbytes


def test_cells_are_known_in_a_data_frame(cells, sets):
    table = cells.to_df("counts")
    for data in (table.assign(donor="D" + cells.obs.donor), table.astype(pd.SparseDtype(float, 0))):
        with pytest.raises(InputError, match="most values are zero"):
            enrich(data, cells.obs.disease, sets)
    with pytest.raises(InputError, match="must be rounded first"):
        enrich(0.9 * table, cells.obs.disease, sets, by=cells.obs.donor)
