"""The commands, and their result."""

from __future__ import annotations

import html
import json
import os
import re
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Collection, Iterable, Mapping

import pandas as pd

from ._binary import InputError, execute, reword, warn
from ._files import gene_symbols, listed, read_table, text, write_gene_sets, write_matrix, write_table
from ._study import Study, split, take_apart


@dataclass(repr=False, eq=False)
class Result:
    """All that a command wrote. It needs no file, so it can be pickled."""

    tables: dict[str, pd.DataFrame]  # by their files' names, such as "metrics"
    summary: dict[str, Any]  # summary.json
    record: dict[str, Any]  # run.json
    models: dict[str, str]  # the JSON of "model", "blend" and any "signature"
    report: str  # a page of HTML
    printed: str = ""
    layer: str | None = None

    @property
    def findings(self) -> pd.DataFrame | None:
        """The significant sets without their relatives, strongest first: each up, down or mixed."""
        return self.tables.get("findings")

    @property
    def comparisons(self) -> pd.DataFrame | None:
        """The test of every set in each of several comparisons. None for a study that is one."""
        return self.tables.get("comparisons")

    @property
    def combined(self) -> pd.DataFrame | None:
        """Each set's joint evidence, from :func:`compare`."""
        return self.tables.get("combined")

    @property
    def gene_stats(self) -> pd.DataFrame | None:
        """The test of every gene, in a set or not, best first."""
        return self.tables.get("gene_stats")

    @property
    def activity(self) -> pd.DataFrame | None:
        """A row for each set and a column for each sample. Past 5 million values, only the best sets have a row."""
        return self.tables.get("activity")

    @property
    def pathways(self) -> pd.DataFrame | None:
        """The sets that the model selected, best first. None without a model."""
        return self.tables.get("pathways")

    @property
    def signature(self) -> pd.DataFrame | None:
        """The genes of the short signature, heaviest first. None without ``max_genes``."""
        return self.tables.get("signature")

    @property
    def enrichment(self) -> pd.DataFrame | None:
        """The test of every set, best first."""
        return self.tables.get("enrichment")

    @property
    def predictions(self) -> pd.DataFrame | None:
        """Each sample's prediction, made while it was held out. None without a model."""
        return self.tables.get("predictions")

    def predict(self, x: Any, labels: Any = None, **options: Any) -> pd.DataFrame:
        """See :func:`pathwayfit.predict`."""
        return predict(self, x, labels, **options)

    def save_report(self, path: str | os.PathLike[str]) -> None:
        """Writes the report, for a browser."""
        save_report(self, path)

    def __repr__(self) -> str:
        names = ", ".join(name for name in self.tables if "/" not in name)
        return f"{self.printed or ' '.join(self.summary.get('finding', []))}\n\nTables: {names}"

    def _repr_html_(self) -> str | None:
        # The frame keeps the report's styles out of the notebook.
        return self.report and (
            f'<iframe title="pathway report" sandbox="allow-scripts allow-downloads allow-popups"'
            f' style="width: 100%; height: 48em; border: 0" srcdoc="{html.escape(self.report)}"></iframe>') or None


def run(x: Any, labels: Any, gene_sets: Any, *, by: Any = None, subset: Any = None, layer: str | None = None,
        samples: pd.DataFrame | None = None, **options: Any) -> Result:
    """Finds the gene sets that go up or down, and measures in nested cross-validation how well the sets predict.

    A study that is too small to cross-validate gives the findings and no model; ``summary["no_prediction"]`` says why.

    Args:
        x: A DataFrame with samples in rows, or an AnnData.
        labels: The outcome: an array or Series, or a column's name. For survival, a pair: times and events.
        gene_sets: Names such as "msigdb:hallmark" (see ``pathway sets``), files, a dict of sets and their genes, or a
            table with a set and a gene on each row.
        by: The column that says which sample a cell is from, or several. Each sample's raw counts are summed.
            False says that the rows are samples, however they look.
        subset: The rows to use: a mask, or a dict such as ``{"cell_type": "B cell"}``.
        layer: The AnnData's layer, or "raw", in place of its X.
        samples: More columns about the samples, for `labels`, `covariates` and the like.
        **options: Any option of ``pathway run --help``, with _ for -, such as ``positive="tumour"`` or
            ``covariates=["age", "sex"]``. With ``out``, the files are kept in that folder. ``max_genes`` adds a short
            signature. ``only_genes`` is a file, a list of genes, or another cohort as a DataFrame or an AnnData.
    """
    return call("run", x, labels, gene_sets=gene_sets, by=by, subset=subset, layer=layer, samples=samples, **options)


def enrich(x: Any, labels: Any, gene_sets: Any, *, by: Any = None, subset: Any = None, layer: str | None = None,
           samples: pd.DataFrame | None = None, **options: Any) -> Result:
    """Tests every gene set, and fits no model. See :func:`run`, and ``pathway enrich --help``.

    ``reference``, ``split_by`` and ``versus`` give several ``comparisons``. With ``by="donor", split_by="cell_type"``,
    each donor's cells are summed within each type and class, and the donors are the groups.
    """
    return call("enrich", x, labels, gene_sets=gene_sets, by=by, subset=subset, layer=layer, samples=samples, **options)


def compare(results: Any, **options: Any) -> Result:
    """Combines independent studies, in the table ``combined``.

    Args:
        results: A dict of the studies' names and their results, or a list. A result may also be its folder.
        **options: Any option of ``pathway compare --help``.
    """
    named = results.items() if isinstance(results, Mapping) else enumerate(listed(results), 1)
    with tempfile.TemporaryDirectory(prefix="pathwayfit-") as temporary:
        scratch, folders = Path(temporary), []
        for number, (key, result) in enumerate(named):
            if isinstance(results, Mapping) or isinstance(result, Result):
                name = re.sub(r"[^\w +-]", "_", text(key)) if isinstance(results, Mapping) else f"study{key}"
                result = write_folder(scratch / str(number) / name, result)
            folders.append(os.path.abspath(result))
        return finish("compare", scratch, options, [], folders)


def write_folder(folder: Path, result: Any) -> Path:
    """Writes again what the program's compare reads of a result."""
    result = result if isinstance(result, Result) else read_result(result)
    folder.mkdir(parents=True)
    for name, content in [("run.json", result.record), ("summary.json", result.summary)]:
        (folder / name).write_text(json.dumps(content), encoding="utf-8")
    for name, table in result.tables.items():
        if name in ("enrichment", "gene_stats", "activity"):
            write_table(folder / f"{name}.tsv", table[:0] if name == "activity" else table)
    return folder


def predict(fit: Result, x: Any, labels: Any = None, *, model: str = "model", **options: Any) -> pd.DataFrame:
    """Applies one of a run's models to new samples: "model" for the pathways' own, "blend" or "signature".

    The other arguments are those of :func:`run` and of ``pathway predict --help``. An AnnData gives the layer that
    the run used. The table's ``attrs["summary"]`` says, with labels, how right the predictions are, and
    :func:`save_report` writes its report.
    """
    if model not in fit.models:
        why = fit.summary.get("no_prediction") or (
            f"it has {list(fit.models)}, and a signature needs `max_genes`" if fit.models
            else "run() makes one, and enrich() does not")
        raise InputError(f"this result has no {model!r} to predict with; {why}")
    if hasattr(x, "obs"):
        options.setdefault("layer", fit.layer)
    not_genes = named_columns(fit.record["settings"])
    result = call("predict", x, labels, not_genes, model=json.loads(fit.models[model]), **options)
    predictions = result.tables["predictions"]
    predictions.attrs.update(summary=result.summary, report=result.report)
    return predictions


def save_report(result: Result | pd.DataFrame, path: str | os.PathLike[str]) -> None:
    """Writes the report of a result, or of a table from :func:`predict`, for a browser."""
    report = result.report if isinstance(result, Result) else result.attrs.get("report")
    if report is None:
        raise InputError("this table has no report; give it as predict() returned it")
    Path(path).write_text(report, encoding="utf-8")


def read_result(folder: str | os.PathLike[str]) -> Result:
    """Reads a folder of results, such as one that was made on a cluster."""
    return read_folder(Path(folder), [])


def read_folder(folder: Path, samples: Collection[str]) -> Result:
    record = json.loads((folder / "run.json").read_text(encoding="utf-8"))
    files = record["files"]

    def content(name: str) -> str:
        return (folder / name).read_text(encoding="utf-8") if name in files else ""

    summary = json.loads(content("summary.json") or "{}")
    classes = summary.get("outcome") not in ("continuous", "survival")
    tables = {name[:-4]: read_table(folder / name, samples, classes) for name in files if name.endswith(".tsv")}
    models = {name: content(name + ".json") for name in ("model", "blend", "signature")
              if name + ".json" in files}
    return Result(tables, summary, record, models, content("report.html"))


def call(command: str, x: Any, labels: Any, not_genes: Collection[str] = (), /, **options: Any) -> Result:
    options = {name: value for name, value in options.items() if value is not None}
    layer = options.get("layer")
    with tempfile.TemporaryDirectory(prefix="pathwayfit-") as temporary:
        scratch, ids = Path(temporary), []
        if isinstance(x, (str, os.PathLike)):
            if pd.api.types.is_list_like(labels):
                raise InputError("x is a file, so labels must be one too")
            options.update(expression=x, labels=labels or [])
        else:
            ids = write_study(scratch, x, labels, not_genes, options)
        result = finish(command, scratch, options, ids, [])
    result.layer = layer
    return result


def finish(command: str, scratch: Path, options: dict[str, Any], ids: list[str], arguments: list[str]) -> Result:
    """Runs the program, and reads its results."""
    options = {"out": scratch / "out", **{name: value for name, value in options.items() if value is not None}}
    printed, doubts = execute([command, *flags(scratch, options), *arguments], scratch)
    result = read_folder(Path(options["out"]), ids)
    result.printed = reword(re.sub(r"\s*Results are in .*\s*$", "", printed), scratch)
    for doubt in doubts:
        warn(reword(doubt, scratch))
    return result


def write_study(scratch: Path, x: Any, labels: Any, not_genes: Collection[str], options: dict[str, Any]) -> list[str]:
    """Writes the matrix and the sample sheet, and puts them in the options in place of our own. Returns the ids."""
    by, subset, layer, samples = (options.pop(name, None) for name in ("by", "subset", "layer", "samples"))
    mentions = [part for given in (labels, by, subset) if isinstance(given, (str, list, tuple, Mapping))
                for part in listed(given) if len(listed(given)) < 10 and isinstance(part, str)]
    named = [*not_genes, *named_columns(options), *mentions, *split(mentions)]
    study = take_apart(x, layer, options.pop("samples_in", "rows"), named)
    study.samples = study.samples.rename(columns=str).copy()  # ours to add to
    if samples is not None:
        for name, column in study.aligned(samples, "samples").items():
            study.samples[str(name)] = column.array
    options.update(study.outcome(labels))
    if "negative" not in options and (event := study.event(labels, options.get("event_column"))):
        options.setdefault("positive", event)
    options["covariates"] = study.covariates(options.get("covariates", []))
    needed = named_columns(options)
    if by is None:
        study.refuse_cells()
    if by is None or by is False:
        study = study.select(study.chosen(subset))
    else:
        keys = study.columns(by, ["by"] * 9)
        study = study.sum(keys + split_keys(study, keys, options), study.chosen(subset), needed)
        if "model" not in options:
            options.setdefault("transform", "tmm")
    ids = study.ids()
    options["expression"] = write_matrix(scratch / "x", study.values, ids, study.genes)
    # When predicting, any other column might be taken for labels.
    sheet = study.samples.loc[:, study.samples.columns.isin(needed) | ("model" not in options)].copy()
    if sheet.shape[1]:
        sheet.insert(0, study.unused("sample"), ids)
        options["labels"] = write_table(scratch / "labels", sheet)
    return ids


def split_keys(study: Study, by: list[str], options: dict[str, Any]) -> list[str]:
    """Returns what else tells the samples of a split study apart, and makes the donors its groups."""
    if "split_by" not in options:
        return []
    if len(by) == 1:
        options.setdefault("group_column", by[0])
    keys, label = [study.column(options["split_by"], "split_by")], options.get("label_column")
    if label and options.get("outcome") != "continuous":
        if study.samples.groupby(list({*by, *keys}), observed=True)[label].nunique().max() > 1:
            keys.append(label)
    return [key for key in keys if key not in by]


def named_columns(options: Mapping[str, Any]) -> list[str]:
    """Lists the columns of the samples that the options, or a model among them, refer to."""
    return ([text(value) for name, value in options.items() if name.endswith(("_column", "split_by"))]
            + split(options.get("time_column") or [])
            + [name.removesuffix(":categorical") for name in split(options.get("covariates") or [])]
            + [covariate["name"] for covariate in options.get("model", {}).get("covariates") or []])


def gene_list(genes: Any) -> pd.DataFrame:
    """Returns the ids, with any symbols, of a list of genes or of another cohort."""
    if not isinstance(genes, pd.DataFrame) and not hasattr(genes, "obs"):
        return pd.DataFrame({"gene": listed(genes)})
    table = genes.var if hasattr(genes, "obs") else take_apart(genes, None, "rows", []).genes
    return pd.DataFrame({"gene": table.index, "symbol": gene_symbols(table)})


def flags(scratch: Path, options: Mapping[str, Any]) -> Iterable[str]:
    for name, value in options.items():
        flag, file = "--" + name.replace("_", "-"), scratch / name
        if name == "gene_sets":
            yield from (f"{flag}={text(path)}" for path in write_gene_sets(file, value))
        elif name == "only_genes" and not isinstance(value, (str, os.PathLike)):
            yield f"{flag}={write_table(file, gene_list(value))}"
        elif name == "model":
            file.write_text(json.dumps(value), encoding="utf-8")
            yield f"{flag}={file}"
        elif isinstance(value, (pd.DataFrame, pd.Series)) and name == "id_map":
            numbered = isinstance(value.index, pd.RangeIndex)
            yield f"{flag}={write_table(file, value if numbered else value.rename_axis('id_').reset_index())}"
        elif listed(value):
            yield f"{flag}={','.join(map(text, listed(value)))}"
