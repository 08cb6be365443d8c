"""Takes the user's objects apart into a matrix, a table of samples and a table of genes."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any, Collection, Mapping

import numpy as np
import pandas as pd

from ._binary import InputError, warn
from ._cells import sign_of_cells, sum_counts
from ._files import CONTROL, INERT, listed, text
from ._match import SAMPLE_NAME, align, is_text, is_whole, squash

FEW_CELLS = 10
GENE_NAME = re.compile(r".*entrez.*|(ncbi)?(gene|feature|probe|probeset|transcript)s?(id)?|ncbi|id|idref")


@dataclass
class Study:
    values: Any  # samples in rows; it may be sparse, or on the disk
    samples: pd.DataFrame
    genes: pd.DataFrame
    layers: list[str] | None = None  # of an AnnData
    named: Collection[Any] = ()  # the columns that arguments refer to
    sparse: bool = False  # whether a DataFrame was

    def unused(self, name: str) -> str:
        return self.unused(name + "_") if name in self.samples else name

    def aligned(self, given: Any, what: str) -> pd.DataFrame:
        return align(self.samples, given, what, self.named)

    def column(self, given: Any, what: str) -> str:
        """Returns the name of a column of the samples, after adding it if it is a vector."""
        if not pd.api.types.is_list_like(given):
            if given not in self.samples:
                raise InputError(f"there is no column {given!r} for {what}; the samples have {list(self.samples)}")
            return str(given)
        values = self.aligned(given, what).iloc[:, 0]
        # A second copy of the outcome would look like a confounder.
        for name, column in self.samples.items():
            if column.astype(object).equals(values.astype(object)):
                return str(name)
        added = self.unused(what)
        self.samples[added] = values.array
        return added

    def columns(self, given: Any, what: list[str]) -> list[str]:
        """Is column, for one or several."""
        if isinstance(given, pd.DataFrame) or getattr(given, "ndim", 1) == 2 or is_structured(given):
            parts = [column for _, column in self.aligned(given, what[0]).items()]
            given = tuple(sorted(parts, key=pd.api.types.is_bool_dtype))  # scikit-survival has the event first
        short = isinstance(given, (list, tuple)) and 0 < len(given) <= len(what)
        if short and (len(given) != len(self.samples) or
                      all(pd.api.types.is_list_like(part) or part in self.samples for part in given)):
            return [self.column(part, name) for part, name in zip(given, what)]
        return [self.column(given, what[0])]

    def outcome(self, labels: Any) -> dict[str, str]:
        """Returns the options that name the outcome's columns."""
        if labels is None:
            return {}
        if isinstance(labels, (list, tuple)) and len(labels) in (2, 3) and all(isinstance(n, str) for n in labels):
            *times, event = [part for name in labels for part in ([name] if name in self.samples else split(name))]
            if len(times) > 1 and all(name in self.samples for name in [*times, event]):
                return {"time_column": ",".join(times), "event_column": event}
        names = self.columns(labels, ["labels", "event"])
        return dict(zip(["time_column", "event_column"] if len(names) == 2 else ["label_column"], names))

    def event(self, labels: Any, column: str | None) -> str | None:
        """In scikit-survival's array, True is the event, whatever its column is called."""
        if column is None or not is_structured(labels) or labels.dtype[0].kind != "b":
            return None
        return next((text(value) for value in self.samples[column] if value), None)

    def covariates(self, given: Any) -> list[str]:
        """A Categorical is categorical even if it holds numbers, which the program cannot see in a file."""
        numbered = {squash(name) for name, column in self.samples.items() if column.dtype == "category"
                    and pd.to_numeric(column.cat.categories.astype(str), errors="coerce").notna().any()}
        return [name + ":categorical" * (squash(name) in numbered) for name in split(given)]

    def chosen(self, subset: Any) -> Any:
        keep = np.ones(len(self.samples), dtype=bool)
        if isinstance(subset, Mapping):
            for name, wanted in subset.items():
                column = self.samples[self.column(name, "subset")]
                if absent := set(listed(wanted)) - set(column):
                    raise InputError(f"no row has the {name} {absent.pop()!r}; there are {list(column.unique()[:30])}")
                keep &= column.isin(listed(wanted)).to_numpy()
        elif subset is not None:
            mask = self.aligned(listed(subset) if np.ndim(subset) == 0 else subset, "subset").iloc[:, 0]
            if pd.api.types.infer_dtype(mask) != "boolean":
                raise InputError("subset must be True or False for each row, or a dict of columns and their values")
            keep = mask.astype("boolean").to_numpy(dtype=bool, na_value=False)
        if not keep.any():
            raise InputError("no sample is left")
        return keep

    def select(self, keep: Any) -> Study:
        values = self.values[:] if keep.all() else self.values[np.flatnonzero(keep)]
        return Study(values.toarray() if hasattr(values, "toarray") else values, self.samples[keep], self.genes)

    def refuse_cells(self) -> None:
        if sign := sign_of_cells(self.values, self.samples, self.layers is not None, self.sparse):
            raise InputError(
                f"the rows of x look like single cells, since {sign}. Cells are not samples: those of one donor"
                " resemble each other, so p-values and accuracy would come out far too good. Give the column of"
                " donors as `by`, to sum each one's cells; or by=False if each row is a sample after all")

    def sum(self, by: list[str], keep: Any, needed: Collection[str]) -> Study:
        """Sums the kept cells by sample, and keeps the columns that hold one value for each."""
        keys = self.samples[by]
        known = keys.notna().all(axis=1).to_numpy()
        if (keep & ~known).any():
            warn(f"{(keep & ~known).sum()} cells have no value of `by`, and are left out")
        keep, sample = keep & known, np.full(len(keep), -1)
        if not keep.any():
            raise InputError("no cell is left")
        sample[keep] = keys[keep].groupby(list(keys), sort=False, observed=True).ngroup()
        _, first, sizes = np.unique(sample[keep], return_index=True, return_counts=True)
        first = np.flatnonzero(keep)[first]
        ids = ["_".join(map(text, key)) for key in keys.iloc[first].itertuples(index=False, name=None)]
        table = self.samples.iloc[first].set_axis(ids)
        for name, column in self.samples.items():
            codes = pd.factorize(column.map(str) if column.dtype == object else column)[0]
            varies = sample[keep & (codes != codes[first][sample])]
            if len(varies) and name in needed:
                raise InputError(f"{name!r} varies within the sample {ids[varies[0]]!r}; choose cells with `subset`,"
                                 " or add the column to `by` and give the donors as `group_column`")
            if len(varies):
                table = table.drop(columns=name)
        remedy = f"give their `layer`, of {self.layers}" if self.layers else "give the counts"
        sums = sum_counts(self.values, sample, len(ids), remedy)
        if few := [name for name, size in zip(ids, sizes) if size < FEW_CELLS]:
            warn(f"{len(few)} samples have under {FEW_CELLS} cells, so their sums are noisy: {', '.join(few[:10])}")
        return Study(sums, table, self.genes)

    def ids(self) -> list[str]:
        """Refuses the ids that could not come back as they are."""
        ids, seen = [text(sample) for sample in self.samples.index], {""}
        for name in ids:
            if (bare := INERT.sub("", name.strip())) in seen or CONTROL.search(name):
                raise InputError(f"the sample id {name!r} is repeated, empty or holds a control character; rename it")
            seen.add(bare)
        return ids


def split(names: Any) -> list[str]:
    """Splits lists such as "age,sex"."""
    return [name.strip() for name in ",".join(map(text, listed(names))).split(",") if name]


def is_structured(array: Any) -> bool:
    return isinstance(array, np.ndarray) and array.dtype.names is not None


def take_apart(x: Any, layer: str | None, samples_in: str, named: Collection[Any]) -> Study:
    """Named columns of a DataFrame describe the samples, even if they hold numbers."""
    if samples_in not in ("rows", "columns"):
        raise InputError(f"samples_in is {samples_in!r}, and must be 'rows' or 'columns'")
    if hasattr(x, "obs"):
        return from_anndata(x.T if samples_in == "columns" else x, layer, named)
    if not isinstance(x, pd.DataFrame):
        raise InputError(f"x must be a DataFrame with the genes' ids, or an AnnData, and not {type(x).__name__}")
    if layer is not None:
        raise InputError("a DataFrame has no layers")
    sparse = any(isinstance(kind, pd.SparseDtype) for kind in x.dtypes)
    x = (by_gene(x).T if samples_in == "columns" else x).infer_objects()
    numeric = np.array([kind.kind in "iuf" for kind in x.dtypes], dtype=bool)
    notes = x.columns.isin([*named, *(name for name in x if names_samples(x, name))])
    for name, column in x.loc[:, ~numeric & ~notes].items():
        if column.dtype.kind == "O" and column.dtype != "category":
            if 2 * pd.to_numeric(column.astype(str), errors="coerce").count() > len(x):
                raise InputError(f"the column {name!r} holds numbers as text; convert it with pandas.to_numeric"
                                 " if it is a gene, and with .astype('category') if not")
    is_gene = numeric & ~notes
    values = (x if is_gene.all() else x.loc[:, is_gene]).to_numpy(dtype=float, na_value=np.nan)
    return Study(values, x.loc[:, ~is_gene], pd.DataFrame(index=x.columns[is_gene]), None, named, sparse)


def names_samples(x: pd.DataFrame, name: Any) -> bool:
    """Says whether a column holds ids. Its values must bear out its title, since "run" is a gene of the fly."""
    if not SAMPLE_NAME.fullmatch(squash(name)) or (column := x[name]).ndim != 1:
        return False
    return bool(column.is_unique) and (is_text(column) or is_whole(column))


def by_gene(x: pd.DataFrame) -> pd.DataFrame:
    """Takes out the columns of gene ids. The first becomes the index, if that may be mere row numbers."""
    numbered = x.index.name is None and x.index.dtype.kind in "iu"
    titles = [squash(name) for name in x]
    holders = [k for k, title in enumerate(titles) if GENE_NAME.fullmatch(title)]
    if numbered and titles and is_text(x.iloc[:, 0]):
        holders.insert(0, 0)
    elif titles[:1] == ["unnamed0"]:  # as read_csv calls the index
        holders.append(0)
    holders = [k for k in holders if is_text(x.iloc[:, k]) or is_whole(x.iloc[:, k])]
    if numbered and holders:
        x = x.set_axis([text(gene) for gene in x.iloc[:, holders[0]]])
    elif numbered and len(x) and 2 * len(x) > x.index.max():
        warn("the index of x is taken for gene ids, but looks like row numbers; if a column has the ids, call it gene")
    return x.iloc[:, [k for k in range(len(titles)) if k not in holders]] if holders else x


def from_anndata(x: Any, layer: str | None, named: Collection[Any]) -> Study:
    layers = [name for name in x.layers if name is not None] + ([] if x.raw is None else ["raw"])
    if layer not in layers and (layer is not None or x.X is None):
        raise InputError(f"x has no {'X' if layer is None else f'layer {layer!r}'}; its layers are {layers}")
    source = x.raw if layer == "raw" and layer not in x.layers else x
    values = source.X if layer is None or source is not x else x.layers[layer]
    return Study(values, x.obs, source.var, layers, named)
