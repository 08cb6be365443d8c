"""Recognises single cells, and sums them by sample. The matrix is read in blocks, and never copied whole."""

from __future__ import annotations

import math
from typing import Any, Iterator

import numpy as np
import pandas as pd

from ._binary import InputError

BLOCK_VALUES = 1 << 19
MANY_CELLS = 20
GROUPS_OF_CELLS = r"(?i)^(donor|patient|subject|individual|leiden|louvain|seurat.?clusters).?(id)?$"
GROUPS_OF_CELLS_OR_SAMPLES = r"(?i)^(sample|cell.?type).?(id)?$"


def blocks(values: Any) -> Iterator[tuple[slice, slice, Any]]:
    """Yields rows, columns and their sparse block, along the axis by which the matrix is stored."""
    from scipy import sparse

    layout = getattr(values, "format", None) or getattr(values, "format_str", None)  # the latter if on disk
    axis = int(layout == "csc")
    count = math.ceil(getattr(values, "nnz", math.prod(values.shape)) / BLOCK_VALUES)
    step = max(1, values.shape[axis] // max(1, count))
    for start in range(0, values.shape[axis], step):
        part, whole = slice(start, min(start + step, values.shape[axis])), slice(None)
        rows, columns = (whole, part) if axis else (part, whole)
        yield rows, columns, sparse.csr_matrix(values[rows, columns], dtype=float)


def sign_of_cells(values: Any, table: pd.DataFrame, annotated: bool, sparse: bool) -> str:
    """Says why the rows look like cells, or is empty. A plain, dense table must show both signs."""
    sure, unsure = ([name for name, column in table.filter(regex=pattern).items()
                     if column.count() >= MANY_CELLS * column.nunique() > 0]
                    for pattern in (GROUPS_OF_CELLS, GROUPS_OF_CELLS_OR_SAMPLES))
    if groups := sure + unsure if annotated else sure if sparse else []:
        return f"there are many for each {groups[0]}"
    if not (annotated or sparse or sure or unsure):
        return ""
    if isinstance(values, np.ndarray):  # which needs no SciPy
        detections = np.count_nonzero(values, axis=0)
    else:
        detections = np.zeros(values.shape[1])
        for _, columns, block in blocks(values):
            detections[columns] += np.bincount(block.indices[block.data != 0], minlength=block.shape[1])
    # Bulk data have many zeros too, but mostly in genes that no sample has.
    return "most values are zero" if 2 * detections.sum() < np.count_nonzero(detections) * values.shape[0] else ""


def sum_counts(values: Any, sample: Any, samples: int, remedy: str) -> Any:
    """Adds each row to its sample, which is a number below samples, or -1 for none."""
    from scipy import sparse

    cells = np.flatnonzero(sample >= 0)
    membership = sparse.csc_matrix((np.ones(len(cells)), (sample[cells], cells)), shape=(samples, len(sample)))
    sums = np.zeros((samples, values.shape[1]))
    for rows, columns, block in blocks(values):
        wrong = block.data[~(np.isfinite(block.data) & (block.data >= 0) & (block.data == np.rint(block.data)))]
        if len(wrong):
            raise InputError(f"only raw counts can be summed, and x holds values such as {wrong[0]:g}; {remedy}."
                             " Counts that were corrected for ambient RNA, or estimated, must be rounded first")
        part = (membership[:, rows].tocsr() @ block).tocoo()
        sums[:, columns][part.row, part.col] += part.data
    return sums
