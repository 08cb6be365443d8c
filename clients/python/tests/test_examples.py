"""Real data, and the code that the docs and the program show."""

import re
from pathlib import Path

import pandas as pd
import pytest

import pathwayfit
from conftest import ROOT, command

anndata = pytest.importorskip("anndata")


def test_p53_gives_the_tables_of_the_command_line(shared):
    gct, cls = shared / "p53/P53_collapsed_symbols.gct", shared / "p53/P53.cls"
    gmt = shared / "genesets/h.all.v2022.1.Hs.symbols.gmt"
    command("run", "-e", gct, "-l", cls, "-g", gmt, "--positive", "MUT", "-o", "cli").check_returncode()
    x = pd.read_table(gct, skiprows=2, index_col=0, keep_default_na=False, float_precision="round_trip").iloc[:, 1:].T
    fit = pathwayfit.run(x, cls.read_text().split()[-50:], gmt, positive="MUT", out="ours")
    assert {path.stem for path in Path("cli").glob("*.tsv")} == set(fit.tables)
    for name, table in fit.tables.items():
        assert Path(f"ours/{name}.tsv").read_bytes() == Path(f"cli/{name}.tsv").read_bytes()
        want = pd.read_table(f"cli/{name}.tsv", na_values="NA", keep_default_na=False)
        want.index = pd.RangeIndex(len(want))  # pandas 1 gives a table without rows another kind
        pd.testing.assert_frame_equal(table, want, check_dtype=False, rtol=1e-12)


def test_real_cells(shared):
    cells = anndata.read_h5ad(shared / "objects/anndata_new_csr_donors.h5ad")
    gmt = shared / "genesets/h.all.v2022.1.Hs.symbols.gmt"
    with pytest.raises(pathwayfit.InputError, match="Cells are not samples"):
        pathwayfit.enrich(cells, "suspension_type", gmt)
    with pytest.raises(pathwayfit.InputError, match="'cell_type' varies"):
        pathwayfit.enrich(cells, "cell_type", gmt, by="donor_id")
    fetal = cells.obs.donor_id.str.contains("fetus")
    result = pathwayfit.enrich(cells, fetal, gmt, by="donor_id", transform="logcpm")
    assert result.summary["samples"] == cells.obs.donor_id.nunique() and len(result.enrichment) == 50
    # With so few cells, the filter leaves out many genes, and with them a set.
    result = pathwayfit.enrich(cells, fetal, gmt, by="donor_id")
    dropped = result.tables["dropped"]
    assert (len(result.enrichment), sum(dropped.kind == "gene_set")) == (49, 1)
    assert len(result.gene_stats) + sum(dropped.reason == "too few reads") == cells.n_vars


def test_cells_of_an_old_anndata(shared):
    cells = anndata.read_h5ad(shared / "objects/anndata_0.7_dense.h5ad")
    sets = {k: cells.var_names[k::10] for k in range(10)}
    with pytest.raises(pathwayfit.InputError, match="Cells are not samples"):
        pathwayfit.enrich(cells, "louvain", sets)
    with pytest.raises(pathwayfit.InputError, match="only raw counts"):
        pathwayfit.enrich(cells, cells.obs.louvain.cat.codes < 3, sets, by="louvain")
    result = pathwayfit.enrich(cells, cells.obs.louvain.cat.codes < 3, sets, by="louvain", layer="counts")
    assert result.summary["samples"] == 6


@pytest.fixture
def files(cells, sets):
    cells.X = cells.layers["counts"]
    cells.write("cells.h5ad")
    for name in ("h.all.symbols.gmt", "sets.gmt"):
        Path(name).write_text("".join("\t".join([name, "", *genes]) + "\n" for name, genes in sets.items()))


@pytest.mark.parametrize("page", ["README.md", "docs/clients.md"])
def test_the_docs(page, files, cells):
    names = {"new_cells": cells}
    exec("\n".join(re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)), names)
    assert names["fit"].pathways.pathway[0] == "SET_0"


def test_the_programs_advice(files):
    names = {}
    exec(re.search("`(.*)`", command("inspect", "-e", "cells.h5ad").stderr)[1], names)
    assert names["fit"].pathways.pathway[0] == "SET_0"
