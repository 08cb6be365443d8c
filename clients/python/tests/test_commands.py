import html
import json
import os
import pickle
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import pathwayfit
from conftest import command
from pathwayfit import InputError, PathwayError, PathwayWarning, enrich, run
from pathwayfit._files import write_matrix


def test_a_result_needs_no_files(x, y, sets):
    fit = pickle.loads(pickle.dumps(run(x, y, sets, positive="case")))
    assert fit.summary["supported_pathways"] == ["SET_0"] == list(fit.pathways.pathway[fit.pathways.supported])
    assert list(fit.predictions.label) == list(y) and len(fit.enrichment) == 10
    assert "SET_0" in repr(fit) and "pathwayfit-" not in repr(fit)
    assert html.escape(fit.report) in fit._repr_html_() and "<svg" in fit.report

    model = json.loads(fit.models["model"])
    scores = model["intercept"] + sum(g["weight"] * (x[g["id"]] - g["mean"]) / g["sd"] for g in model["genes"])
    calls = fit.predict(x.iloc[:, ::-1], y)
    np.testing.assert_allclose(calls.score, scores, rtol=1e-8)
    assert calls.attrs["summary"]["auc"] == 1
    assert list(pathwayfit.predict(fit, x[:1], model="blend").predicted) == ["case"]


@pytest.mark.parametrize("analyse", [run, enrich])
def test_findings_genes_and_activity(x, y, sets, analyse):
    x.loc[y == "case", sets["SET_1"]] -= 1.5
    del sets["SET_9"]
    fit = analyse(x, y, sets, positive="case", out="kept")
    assert dict(zip(fit.findings.pathway, fit.findings.direction)) == {"SET_0": "up", "SET_1": "down"}
    assert fit.summary["findings"] == list(fit.findings.pathway)
    assert "".join(kind.kind for kind in fit.findings.dtypes) == "OOffiOO" + "f" * (analyse is run)
    effects = x[y == "case"].mean() - x[y == "control"].mean()
    np.testing.assert_allclose(fit.gene_stats.set_index("gene").effect[x.columns], effects, atol=1e-6)
    assert list(fit.activity) == ["pathway", *x.index] and list(fit.activity.pathway) == list(sets)
    assert np.corrcoef(fit.activity.set_index("pathway").loc["SET_0"], x[sets["SET_0"]].mean(axis=1))[0, 1] > 0.99
    for result in (fit, pathwayfit.read_result("kept")):
        lead = repr(result).split("AUC")[0]
        assert "SET_0" in lead and "SET_1" in lead


def test_no_findings_keep_their_types(x, y, sets):
    some, none = enrich(x, y, sets), enrich(x, np.repeat(["a", "b"], 20), sets)
    assert len(some.findings) and none.summary["findings"] == [] and set(none.enrichment.finding) == {""}
    assert_frame_equal(none.findings, some.findings[:0], check_index_type=False)


def test_names_that_are_numbers_stay_text(x, y, sets):
    x.columns = [f"{j:03}" for j in range(120)]
    sets = {"01": x.columns[:12], "02": x.columns[:11], **{f"1{k}": x.columns[12 * k:][:12] for k in range(1, 10)}}
    fit = enrich(x, y, sets)
    assert sorted([*fit.findings.pathway, *fit.findings.relatives]) == ["01", "02"]
    assert set(fit.gene_stats.gene) == set(x.columns) and set(fit.activity.pathway) == set(sets)
    assert set(fit.enrichment.finding) == {fit.findings.pathway[0], ""}


def test_a_small_study_has_findings_and_no_model(x, y, sets):
    x.loc[y == "case", sets["SET_0"]] += 6
    with pytest.warns(PathwayWarning, match="prediction is left out"):
        fit = run(x[:4], y[:4], sets, positive="case")
    assert fit.summary["findings"] == ["SET_0"] == list(fit.findings.pathway) and "SET_0" in repr(fit)
    assert len(fit.gene_stats) == 120 and fit.activity.shape == (10, 5)
    assert fit.pathways is None and fit.predictions is None and not fit.models
    with pytest.raises(InputError, match="no 'model' to predict with; .*too few samples"):
        fit.predict(x)


def test_values_pass_at_full_precision(tmp_path):
    values = np.array([[0.1 + 0.2, 1 / 3, 5e-324, -666, np.nan], [1e300, 2.0**53 - 1, np.float32(0.1), 1.234, 0]])
    write_matrix(tmp_path / "x", values, ["a", "b"], pd.DataFrame(index=list("ABCDE")))
    command("convert", "-e", "x", "-o", "y.tsv").check_returncode()
    np.testing.assert_array_equal(pd.read_table("y.tsv", float_precision="round_trip")[["a", "b"]], values.T)


def test_ids_come_back_as_they_went_in(x, y, sets):
    odd = ["Length", "#1", "001", "1", "NA", "=1+1", "'=2", "-a", "@b", "-1", 'a "b"', '"c"', "é; x", " d", "1e5",
           "gene", "name", "label"]
    x.index = odd + list(x.index[len(odd):])
    genes = ["007", "=G", "#G"] + list(x.columns[3:])
    x.columns = genes
    sets = {"=A1": genes[:12], **{f"{k:03}": sets[f"SET_{k}"] for k in range(1, 10)}}
    fit = run(x, np.where(y == "case", "+ve", "01"), sets, positive="+ve")
    assert list(fit.predictions["sample"]) == list(x.index) == list(fit.predict(x)["sample"])
    assert set(fit.predictions.label) == {"+ve", "01"}
    assert set(fit.enrichment.pathway) == set(sets) and "=A1" in fit.tables["pathway_scores"]
    assert set(genes[:3]) <= set(fit.tables["genes"].gene)
    assert list(fit.findings.pathway) == ["=A1"] and set(fit.gene_stats.gene) == set(genes)
    assert list(fit.activity) == ["pathway", *x.index] and (fit.activity.dtypes.iloc[1:] == float).all()
    with pytest.raises(InputError, match="'1 ' is repeated"):
        run(x.rename(index={"NA": "1 "}), y, sets)


def test_every_form_of_input_gives_the_same(x, y, sets):
    anndata, sparse = pytest.importorskip("anndata"), pytest.importorskip("scipy.sparse")
    want = enrich(x, y, sets, positive="case").enrichment
    long = pd.DataFrame([(name, gene, 1.0) for name in sets for gene in sets[name]],
                        columns=["source", "target", "weight"])
    Path("a, b.gmt").write_text("".join("\t".join([name, "", *genes]) + "\n" for name, genes in sets.items()))
    shuffled = pd.Series(y, x.index, name="group").sample(frac=1, random_state=1)
    renamed = pd.DataFrame({"gene_symbols": x.columns}, [f"ENSG{j:011}" for j in range(120)])
    annotated = anndata.AnnData(obs=shuffled[x.index].to_frame(), var=renamed, layers={"v": sparse.csc_matrix(x)})
    for data, labels, gene_sets, options in [
        (x, shuffled, long, {}),
        (x, list(y), long.set_axis(["geneset", "genesymbol", "collection"], axis=1), {}),
        (x.assign(group=y), "group", Path("a, b.gmt"), {}),
        (x.T, "group", sets, {"samples_in": "columns", "samples": shuffled.reset_index()}),
        (x.set_axis(renamed.index, axis=1), y, sets, {"id_map": renamed}),
        (pd.concat([x, x.rename(index="{}b".format)]), np.tile(y, 2), sets, {"subset": np.arange(80) < 40}),
        (annotated, "group", sets, {"layer": "v"}),
    ]:
        assert_frame_equal(enrich(data, labels, gene_sets, positive="case", **options).enrichment, want)
    assert list(annotated.obs) == ["group"]


def test_options_reach_the_program(x, y, sets):
    x = x.assign(age=np.arange(40) % 7, site=np.repeat(["a", "b"], 20))
    fit = run(x, y == "case", sets, positive=True, covariates=["age", "site"], mu=[0.1, 1 / 30], inner_folds=3,
              exclude=["S0", "S1"], seed=1e6, out="kept", force=True)
    settings = fit.record["settings"]
    assert (settings["mu"], settings["inner_folds"], settings["seed"]) == ([0.1, 1 / 30], 3, 10**6)
    assert fit.summary["samples"] == 38 and fit.record["reading"]["genes"]["read"] == 120
    assert_frame_equal(pathwayfit.read_result("kept").predict(x[:3]), fit.predict(x[:3]))


def test_an_outcome_is_no_gene_in_new_samples(x, y, sets):
    counts = (10 * np.exp(x)).round()
    table = counts.assign(dose=np.where(y == "case", 5000, 0))
    fit = run(table, "dose", sets)
    assert_frame_equal(fit.predict(table), fit.predict(counts))


def test_other_outcomes(x, y, sets):
    level = x.iloc[:, :12].mean(axis=1)
    time, event = np.exp(-level), np.arange(40) % 5 > 0
    fit = run(x.assign(months=time, dead=event), ["months", "dead"], sets)
    assert fit.summary["c_index"] > 0.8 and len(fit.predict(x, times=[0.5, 1])) == 40
    structured = np.rec.fromarrays([event, time], names="status,days")
    for labels in [(time, event), structured, np.column_stack([time, event])]:
        assert list(enrich(x, labels, sets).enrichment.p) == list(fit.enrichment.p)
    fit = run(x, level, sets, outcome="continuous")
    assert fit.summary["r2"] > 0.8 and np.corrcoef(fit.predict(x).predicted, level)[0, 1] > 0.9
    thirds = pd.qcut(level, 3, ["01", "02", "03"])
    assert list(run(x, thirds, sets, outcome="multiclass").predictions.label) == list(thirds)


def test_errors(x, y, sets, monkeypatch):
    for data, labels, options, message in [
        (x, y, {"positive": "tumour"}, '^labels: no sample has the class "tumour"; give `positive`'),
        (x, y, {"inner_fold": 3}, "nearest is `inner_folds`"),
        (x.T, y, {}, "40 values, but x has 120 samples"),
        (x, pd.Series(y, np.arange(40)[::-1]), {}, "does not name the rows"),
        (x.assign(time=1), ("time", "dead"), {}, "no column 'dead'"),
        (x.assign(G3=["n/a"] + [1] * 39), y, {}, "'G3' holds numbers as text"),
        (x.to_numpy(), y, {}, "must be a DataFrame"),
    ]:
        with pytest.raises(InputError, match=message):
            run(data, labels, sets, **options)
    monkeypatch.setenv("PATHWAY_BIN", "absent")
    with pytest.raises(PathwayError, match="go install"):
        run(x, y, sets)


def test_warnings_and_cautions(x, y, sets):
    x.iloc[2] = x.iloc[0]
    with pytest.warns(PathwayWarning) as caught:
        fit = run(x, y, sets, max_iterations=1, folds=2)
    messages = [str(warning.message) for warning in caught]
    assert {warning.filename for warning in caught} == {__file__} and len(set(messages)) == len(messages)
    assert "replicates" in [caution["kind"] for caution in fit.summary["cautions"]]
    for words in ("taken as the positive class", "not every fit was certified", "S2"):
        assert any(words in message for message in messages)


@pytest.mark.skipif(os.name != "posix", reason="it sends a signal")
def test_an_interrupt_stops_the_program(x, y, sets, scratch):
    """Only Python gets the signal, as in a notebook."""
    Path("study").write_bytes(pickle.dumps((x, y, sets)))
    script = ("import pickle, signal, pathwayfit; signal.signal(signal.SIGINT, signal.default_int_handler);"
              "pathwayfit.run(*pickle.load(open('study', 'rb')), permutations=9999, threads=1, out='out')")
    with subprocess.Popen([sys.executable, "-c", script], env={**os.environ, "TMPDIR": str(scratch)},
                          stderr=subprocess.PIPE, encoding="utf-8") as python:
        while python.poll() is None and not Path("out/.pathway-journal").exists():
            time.sleep(0.02)
        python.send_signal(signal.SIGINT)
        assert "KeyboardInterrupt" in python.communicate()[1]
    enrich(x, y, sets, out="out", force=True)  # a run that went on would hold the folder, even so
