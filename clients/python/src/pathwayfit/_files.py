"""Writes the program's inputs and reads its tables, without a change to any number or id."""

from __future__ import annotations

import json
import os
import re
from pathlib import Path
from typing import Any, Collection, Iterable, Mapping

import numpy as np
import pandas as pd

from ._binary import InputError

CONTROL = re.compile(r"[\x00-\x1f\x7f]")
# The program puts an apostrophe before text that a spreadsheet would run.
INERT = re.compile(r"^'(?=\s*[=+@-])")
# These columns hold names, however much those look like numbers.
NAMES = {"sample", "gene", "pathway", "name", "covariate", "level", "description", "selected", "neighbours",
         "same_genes_as", "explained_by", "class", "versus", "study"}
# The kinds that a table's cells cannot show: it may have no rows, or only whole numbers, or genes that are numbers.
KINDS: dict[str, dict[str, type]] = {
    "findings": {"direction": str, "leading_genes": str, "relatives": str,
                 **dict.fromkeys(["q", "shift", "frequency"], float)},
    "comparisons": {"finding": str, **dict.fromkeys(["shift", "shift_p", "q", "effect"], float)},
    "signature": {"findings": str, **dict.fromkeys(["weight", "frequency", "mean", "sd"], float)},
    "combined": dict.fromkeys(["shift", "p", "q", "heterogeneity_p"], float),
    "gene_stats": dict.fromkeys(["mean", "effect", "t", "p", "q"], float),
    "enrichment": {"leading_genes": str, "finding": str,
                   **dict.fromkeys(["shift", "shift_p", "shift_q", "overall_q"], float)},
}


def text(value: Any) -> str:
    """Spells a value one way, so that the class 1 is the class 1.0."""
    if isinstance(value, (float, np.floating)):
        return repr(float(value)).removesuffix(".0")
    return str(os.fspath(value) if isinstance(value, os.PathLike) else value)


def line(cells: Iterable[Any]) -> str:
    texts = ("NA" if pd.isna(cell) is True else CONTROL.sub(" ", text(cell)) for cell in cells)
    return "\t".join('"' + t.replace('"', '""') + '"' if '"' in t else t for t in texts)


def write_table(path: Path, table: pd.DataFrame) -> Path:
    with path.open("w", encoding="utf-8") as file:
        print(line(table.columns), file=file)
        for row in table.itertuples(index=False, name=None):
            print(line(row), file=file)
    return path


def gene_symbols(genes: pd.DataFrame) -> list[Any]:
    """Returns the first annotation that holds symbols, or Nones."""
    symbols = genes.filter(regex=r"(?i)symbol|^(external.?)?(gene|feature).?names?$")
    return list(symbols.iloc[:, 0]) if symbols.shape[1] else [None] * len(genes)


def write_matrix(path: Path, values: Any, samples: Collection[str], genes: pd.DataFrame) -> Path:
    """Writes GCT, in which no name can be mistaken for another kind. Genes also match by its description."""
    numbers = "\t%.17g" * len(samples)
    with path.open("w", encoding="utf-8") as file:
        print("#1.2", line([len(genes), len(samples)]), line(["Name", "Description", *samples]), sep="\n", file=file)
        for gene, description, row in zip(genes.index, gene_symbols(genes), values.T):
            print(line([gene, description]) + numbers % tuple(row.tolist()), file=file)
    return path


def write_gene_sets(path: Path, sets: Any) -> list[Any]:
    """Returns the files that hold the sets."""
    if isinstance(sets, pd.DataFrame):
        return [write_table(path, sets)]
    if isinstance(sets, (Mapping, pd.Series)):
        members = {text(name): [text(gene) for gene in listed(genes) if not pd.isna(gene)]
                   for name, genes in sets.items()}
        if len(members) < len(sets):
            raise InputError("two gene sets have the same name; rename one")
        path.write_text(json.dumps(members, indent=0), encoding="utf-8")
        return [path]
    if not all(isinstance(file, (str, os.PathLike)) for file in listed(sets)):
        raise InputError("gene_sets must be files, names such as 'msigdb:hallmark', a dict of sets and their genes,"
                         " or a table of a set and a gene a row")
    return listed(sets)


def listed(value: Any) -> list[Any]:
    return list(value) if pd.api.types.is_list_like(value) else [value]


def read_table(path: Path, samples: Iterable[str], classes: bool) -> pd.DataFrame:
    """Reads a table of results. The samples are the ids that went in, and classes says whether labels are names."""
    header, *rows = (
        [cell[1:-1].replace('""', '"') if cell.startswith('"') else cell for cell in row.split("\t")]
        for row in path.read_text(encoding="utf-8").removesuffix("\n").split("\n")
    )
    names = NAMES | ({"label", "predicted"} if classes else set()) | ({"pathways"} if path.stem == "genes" else set())
    given = {sample.strip(): sample for sample in samples}
    kinds = [str if name in names else KINDS.get(path.stem, {}).get(name) for name in header]
    titles = [INERT.sub("", name) for name in header]
    if path.stem == "activity":  # its columns are samples, whatever they are called
        kinds[1:], titles[1:] = [float] * len(header[1:]), typed(header[1:], str, given)
    columns = [
        typed([row[k] for row in rows], kinds[k], given if name in ("sample", "name") else {})
        for k, name in enumerate(header)
    ]
    return pd.concat(columns, axis=1).set_axis(titles, axis=1)


def typed(cells: Collection[str], known: type | None, given: Mapping[str, str]) -> pd.Series:
    """Converts a column to its known kind, or else to the first that fits."""
    if known is not str:
        if cells and set(cells) <= {"true", "false"}:
            return pd.Series([cell == "true" for cell in cells])
        for kind in (known,) if known else (int, float):
            try:
                return pd.Series([kind("nan" if cell == "NA" else cell) for cell in cells], dtype=kind)
            except (ValueError, OverflowError):
                pass
    plain = (cell if cell in given else INERT.sub("", cell) for cell in cells)
    return pd.Series([given.get(cell, cell) for cell in plain], dtype=object)
