"""Find the gene sets that go with an outcome, and how well they predict it.

The work is done by the program ``pathway``. This package hands it your objects, and reads its results::

    fit = pathwayfit.run(adata, "disease", "h.all.symbols.gmt", positive="tumour")
    fit.findings
    fit.predict(new)
"""

from ._binary import InputError, PathwayError, PathwayWarning
from ._commands import Result, compare, enrich, predict, read_result, run, save_report

__all__ = ["InputError", "PathwayError", "PathwayWarning", "Result", "compare", "enrich", "predict", "read_result",
           "run", "save_report"]
