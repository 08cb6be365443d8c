import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from pathwayfit import InputError, PathwayWarning, enrich
from pathwayfit._match import align


def table(x, labels, sets, **options):
    return enrich(x, labels, sets, draws=200, **options).enrichment


@pytest.mark.parametrize("ours, theirs", [("A.{}".format, "A-{}".format), (str, int), (int, str), ("0{}".format, int)])
def test_ids_are_matched_by_the_programs_rules(x, y, sets, ours, theirs):
    x.index = [ours(k) for k in range(1, 41)]
    want = table(x, y, sets)
    sheet = pd.DataFrame({"code": [theirs(k) for k in range(1, 41)], "group": y})[::-1]
    for samples in (sheet, sheet.reset_index(drop=True)):
        assert_frame_equal(table(x, "group", sets, samples=samples), want)
    for labels in (sheet, sheet.set_index("code").group):
        assert_frame_equal(table(x, labels, sets), want)


def test_a_long_sheet_is_matched_in_parts():
    samples = pd.DataFrame(index=[f"c.{k}" for k in range(600)])
    given = pd.Series(range(1200), [f"c-{k}" for k in range(1200)])[::-1]
    assert list(align(samples, given, "labels", [])[0]) == list(range(600))


def test_one_mistyped_id_costs_one_sample(x, y, sets):
    sheet = pd.DataFrame({"sample": ["SO", *x.index[1:]], "group": y})[::-1].reset_index(drop=True)
    with pytest.warns(PathwayWarning, match="no match for 1 of x's samples: S0"):
        assert_frame_equal(table(x, "group", sets, samples=sheet), table(x[1:], y[1:], sets))


def test_only_what_has_no_ids_goes_by_position(x, y, sets):
    with pytest.raises(InputError, match="'sample' of samples are not the samples"):
        table(x, "group", sets, samples=pd.DataFrame({"sample": [f"donor{k}" for k in range(40)], "group": y}))
    sheet = pd.DataFrame({"age": range(70, 30, -1), "group": y})
    x.index = range(1, 41)
    assert_frame_equal(table(x, "group", sets, samples=sheet), table(x, y, sets))
    ranked = pd.DataFrame({"rank": range(40, 0, -1), "group": y}, x.index)[::-1]
    assert list(align(x[[]], ranked, "samples", []).group) == list(y)


def test_a_column_can_hold_the_ids(x, y, sets):
    want = list(table(x, y, sets).p)
    sheet = pd.DataFrame({"sample_id": range(501, 541), "group": y})[::-1].reset_index(drop=True)
    rows = x.reset_index(drop=True).assign(sample_id=range(501, 541))
    assert list(table(rows, "group", sets, samples=sheet).p) == list(table(x.reset_index(drop=True), y, sets).p)
    genes = x.T.assign(EntrezID=range(1001, 1121)).set_axis(range(1, 121))
    numbered = {name: [1001 + int(gene[1:]) for gene in members] for name, members in sets.items()}
    assert list(table(genes, y, numbered, samples_in="columns").p) == want


def test_a_categorical_of_numbers_is_categorical(x, y, sets):
    batch = np.arange(40) % 3
    assert_frame_equal(table(x.assign(batch=pd.Categorical(batch)), y, sets, covariates="batch"),
                       table(x.assign(batch=batch), y, sets, covariates="batch:categorical"))


def test_survival_keeps_its_event_and_its_two_times(x, sets):
    time, event = np.exp(-x.iloc[:, :12].mean(axis=1)), np.arange(40) % 5 > 0
    want = list(table(x, (time, event), sets).p)
    structured = np.rec.fromarrays([event, time], names="status,days")
    assert list(table(x, structured, sets, samples=pd.DataFrame({"censor": 1 * event})).p) == want
    x = x.assign(a=time.where(event), b=time.mask(event), dead=event)
    for labels in [("a,b", "dead"), ("a", "b", "dead")]:
        assert list(table(x, labels, sets).p) == want
