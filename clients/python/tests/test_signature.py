from pathlib import Path

import pytest
from pandas.testing import assert_frame_equal

from pathwayfit import InputError, run, save_report


def test_a_signature_is_validated_on_its_genes_alone(x, y, sets):
    fit = run(x[:24], y[:24], sets, positive="case", max_genes=4)
    assert list(fit.signature.findings) == ["SET_0"] * 4
    calls = fit.predict(x[24:][fit.signature.gene], y[24:], model="signature")
    assert calls.attrs["summary"]["beats_chance"]
    save_report(calls, "validation.html")
    assert "The model beats chance" in Path("validation.html").read_text(encoding="utf-8")
    with pytest.raises(InputError, match="no report"):
        save_report(x, "none.html")


def test_only_genes_takes_a_list_a_file_or_a_cohort(x, y, sets):
    anndata = pytest.importorskip("anndata")
    other = x.iloc[:, 2:60]
    other.to_csv("other.csv")
    renamed = anndata.AnnData(other.set_axis([f"id{j}" for j in range(58)], axis=1).astype("float32"))
    renamed.var["symbol"] = list(other)
    fits = [run(x, y, sets, positive="case", folds=2, only_genes=genes)
            for genes in (other.columns, "other.csv", other, renamed)]
    for fit in fits:
        assert fit.summary["genes"] == 58
        assert_frame_equal(fit.predictions, fits[0].predictions)
    with pytest.raises(InputError, match="0 genes"):
        run(x, y, sets, positive="case", only_genes=[])
    with pytest.raises(InputError, match="max_genes"):
        fits[0].predict(x, model="signature")


def test_a_model_remembers_its_zeros(x, y, sets):
    fit = run(x, y, sets, positive="case", zeros="missing")
    assert list(fit.predict(x[:2].assign(G0=0.0)).imputed_weight > 0) == [True, True]
