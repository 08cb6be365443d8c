"""Pairs the rows of a vector or table with the samples. The rules for unequal ids are the program's."""

from __future__ import annotations

import json
import re
import tempfile
import warnings
from pathlib import Path
from typing import Any, Collection, Iterator

import numpy as np
import pandas as pd

from ._binary import InputError, PathwayWarning, execute, warn
from ._files import line, text, write_matrix, write_table

INDEX, ROW = "id_", "row_number_"
SAMPLE_NAME = re.compile(r"(sample|patient|subject)s?(id|name)?|id|barcode|run")


def squash(name: Any) -> str:
    return re.sub("[^a-z0-9]", "", str(name).lower())


def is_text(column: Any) -> bool:
    return bool(pd.api.types.infer_dtype(column.dropna().astype(object)) == "string")


def is_whole(column: Any) -> bool:
    return column.dtype.kind in "iuf" and bool((column.dropna() % 1 == 0).all())


def could_be_ids(column: Any) -> bool:
    return (is_text(column) or is_whole(column)) and bool(2 * column.nunique() >= len(column))


def counts_rows(index: pd.Index) -> bool:
    """Says whether an index is 0, 1, 2 and so on, which an AnnData holds as text."""
    return all(text(name) == str(k) for k, name in enumerate(index))


def id_columns(table: pd.DataFrame, named: Collection[Any]) -> Iterator[tuple[Any, Any]]:
    """Yields the columns that name the rows, to go by their titles or by being text in the first place."""
    for k, (name, column) in enumerate(table.items()):
        titled = SAMPLE_NAME.fullmatch(squash(name))
        if name not in named and (titled or k == 0 and len(table) > 2 and is_text(column)):
            if could_be_ids(column) and column.is_unique:
                yield name, column


def align(samples: pd.DataFrame, given: Any, what: str, named: Collection[Any]) -> pd.DataFrame:
    """Puts a vector or table in the samples' order: by its ids if it has any, or else by position."""
    table, index = pd.DataFrame(given), samples.index
    # Where the index of x may be mere row numbers, its ids may be in a column.
    unnamed = index.name is None and index.dtype.kind in "iu" or counts_rows(index)
    spellings = [column for _, column in id_columns(samples, named)][:1] if unnamed else []
    if table.index.equals(index) and not (spellings and isinstance(given, pd.DataFrame)):
        return table
    if not counts_rows(index):
        spellings.append(index)
    columns = {name: column for name, column in table.items()
               if isinstance(given, pd.DataFrame) and table.shape[1] > 1 and could_be_ids(column)}
    found = find(spellings, index, table, columns, what)
    if found is None:
        if not table.index.equals(index):
            check_length(index, table, what)
        if spellings and not (table.index.equals(index) and not counts_rows(index)):
            check_columns(spellings[0], table, columns, what, named)
        return table.set_axis(index)
    key, at = found
    if absent := [text(name) for name in index[at < 0]]:
        warn(f"{what} has no match for {len(absent)} of x's samples: {', '.join(absent[:30])}")
    table = table.loc[:, [str(name) != key or name in named for name in table]]
    return table.reset_index(drop=True).reindex(at).set_axis(index)


def find(spellings: list[Any], index: pd.Index, table: pd.DataFrame, columns: dict[Any, Any],
         what: str) -> tuple[str, Any] | None:
    """Returns the key that names the samples, and their rows or -1. An index of other numbers comes last."""
    own = {INDEX: table.index.to_flat_index().to_series()}
    counting = counts_rows(table.index)
    names_all = len(spellings) == 1 and spellings[0] is index and index.isin(table.index).all()
    last = counting or table.index.dtype.kind in "iuf" and not names_all
    keys = {**({} if last else own), **{str(name): column for name, column in columns.items()}}
    for ids in spellings:
        if found := match_exactly(ids, keys) or match_loosely(ids, keys, table, what):
            return found
    # Row numbers can equal some of the ids by chance.
    if counting:
        return match_exactly(index, {INDEX: pd.Series(range(len(table)))})
    return match_exactly(index, own) or match_loosely(index, own, table, what)


def match_exactly(ids: Any, keys: dict[str, Any]) -> tuple[str, Any] | None:
    """Needs keys that agree, and that use up one side, so that no looser rule has anything to pair."""
    wanted = pd.Index([text(name) for name in ids])
    texts = {name: pd.Index([text(value) for value in key]) for name, key in keys.items()}
    places = [(name, key.get_indexer(wanted)) for name, key in texts.items() if key.is_unique]
    found = ([(name, at) for name, at in places if (at >= 0).all()]
             or [(name, at) for name, at in places if is_text(keys[name]) and texts[name].isin(wanted).all()])
    return found[0] if found and all((at == found[0][1]).all() for _, at in found) else None


def match_loosely(ids: Any, keys: dict[str, Any], table: pd.DataFrame, what: str) -> tuple[str, Any] | None:
    if not keys:
        return None
    sheet = pd.DataFrame({name: key.to_numpy() for name, key in keys.items()})
    first: dict[str, int] = {}  # rows that are alike count as one
    contents = zip(sheet.itertuples(index=False, name=None), table.to_numpy())
    sheet[ROW] = [first.setdefault(line([*names, *row]), k + 1) for k, (names, row) in enumerate(contents)]
    labels = ask_program(list(dict.fromkeys(map(text, ids))), sheet, what)
    if labels is None:
        return None
    key = labels["id_column"]
    rows = {sample: int(row["name"]) - 1 for row in labels["classes"] for sample in row["examples"]}
    at = np.array([rows.get(text(name).strip(), -1) for name in ids])
    # Numbers such as ages can equal a few ids by chance.
    by_chance = key in keys and is_whole(keys[key]) and key != INDEX and not SAMPLE_NAME.fullmatch(squash(key))
    return None if by_chance and 2 * (at >= 0).sum() <= min(len(at), len(table)) else (key, at)


def ask_program(ids: list[str], sheet: pd.DataFrame, what: str) -> Any:
    """Has the program read a sheet in which each row is its own class: a class's samples are then the row's."""
    with tempfile.TemporaryDirectory(prefix="pathwayfit-") as temporary, warnings.catch_warnings():
        warnings.simplefilter("ignore", PathwayWarning)
        scratch = Path(temporary)
        stub = write_matrix(scratch / "x", np.full((len(ids), 1), 1.5), ids, pd.DataFrame(index=["G"]))
        file = write_table(scratch / what, sheet)
        arguments = ["inspect", "--json", f"--label-column={ROW}", f"--expression={stub}", f"--labels={file}"]
        try:
            return json.loads(execute(arguments, scratch)[0])["labels"]
        except InputError as error:
            if not re.search("no sample matches|no label for any", str(error)):
                raise
    return None


def check_length(index: pd.Index, table: pd.DataFrame, what: str) -> None:
    """Refuses to pair by position what has an index of its own, or the wrong length."""
    if not counts_rows(table.index):
        raise InputError(f"the index of {what} does not name the rows of x, once each;"
                         " use .reset_index(drop=True) if it is in their order")
    if len(table) != len(index):
        raise InputError(f"{what} has {len(table)} values, but x has {len(index)} samples, and no ids match;"
                         " if it has them on its other side, give samples_in")


def check_columns(ids: Any, table: pd.DataFrame, columns: dict[Any, Any], what: str, named: Collection[Any]) -> None:
    """Refuses to pair by position a table that has a column of ids, and warns if it may have one."""
    sure = dict(id_columns(table, named))
    for name, column in columns.items():
        problem = (f"the values in column {name!r} of {what} are not the samples of x:"
                   f" it has {list(column)[:3]}, and x has {list(ids)[:3]}")
        if name in sure:
            raise InputError(f"{problem}; correct them, or drop the column if it is in their order")
        if name not in named and len(column) > 2 and is_text(column) and column.is_unique:
            warn(f"{problem}; so its rows are taken in their order")
