"""The tests need the package installed, and the program. .ci/check-clients sees to both."""

import subprocess
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from pathwayfit._binary import find

ROOT = Path(__file__).parents[3]


def command(*arguments):
    return subprocess.run([find(), *map(str, arguments)], capture_output=True, encoding="utf-8")


def pytest_configure(config):
    config.addinivalue_line("filterwarnings", "ignore::pathwayfit.PathwayWarning")
    config.addinivalue_line("filterwarnings", "ignore:::anndata")


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    """Holds every test to leaving no temporary file, under a name that a shell would trip over."""
    folder = tmp_path / "Ann's $(tmp)"
    folder.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATHWAY_MSIGDB_URL", "none")  # so that no test can reach the real server
    monkeypatch.setenv("PATHWAY_CACHE", str(tmp_path / "cache"))
    yield folder
    assert not list(folder.iterdir())


@pytest.fixture
def shared():
    data = ROOT.parent / "shared" / "data"
    if not data.is_dir():
        pytest.skip("the public data are not beside the checkout")
    return data


@pytest.fixture
def y():
    return np.tile(["case", "control"], 20)


@pytest.fixture
def x(y):
    """The first set is higher in the cases."""
    values = np.random.default_rng(1).normal(size=(40, 120))
    values[y == "case", :12] += 1.5
    return pd.DataFrame(values, [f"S{i}" for i in range(40)], [f"G{j}" for j in range(120)])


@pytest.fixture
def sets():
    return {f"SET_{k}": [f"G{j}" for j in range(12 * k, 12 * k + 12)] for k in range(10)}


@pytest.fixture
def cells():
    """Twelve donors have 40 cells each, of two types. X is logged, and a layer has the counts."""
    anndata, sparse = pytest.importorskip("anndata"), pytest.importorskip("scipy.sparse")
    rng = np.random.default_rng(2)
    donor = rng.permutation(np.repeat(np.arange(12), 40))
    obs = pd.DataFrame({
        "donor": [f"{d:03}" for d in donor], "disease": np.where(donor % 2, "lupus", "healthy"),
        "cell_type": rng.choice(["B cell", "T cell"], len(donor)), "age": 30 + donor * 7 % 11,
    }, [f"cell{i}" for i in range(len(donor))])
    counts = rng.poisson(0.4 + np.outer(donor % 2, np.arange(120) < 12)).astype(np.float32)
    return anndata.AnnData(sparse.csr_matrix(np.log1p(counts)), obs, pd.DataFrame(index=[f"G{j}" for j in range(120)]),
                           layers={"counts": sparse.csr_matrix(counts)})
