# Recognises single cells, and sums them by sample. The matrix is never copied or made dense.

few_cells <- 10
many_cells <- 20
groups_of_cells <- "^(donor|patient|subject|individual|leiden|louvain|seuratclusters)(id)?$"
groups_of_cells_or_samples <- "^(sample|celltype)(id)?$"

refuse_cells <- function(study) {
  sign <- sign_of_cells(study)
  if (!is.null(sign)) {
    refuse(
      "the columns of x look like single cells, since ", sign, ". Cells are not samples: those of one donor resemble",
      " each other, so p-values and accuracy would come out far too good. Give the column of donors as `by`, to sum",
      " each one's cells; or by = FALSE if each column is a sample after all"
    )
  }
}

# Says why the columns look like cells, or is NULL. A plain, dense table must show both signs.
sign_of_cells <- function(study) {
  if (study$kind == "cells") return("it is a SingleCellExperiment")
  crowded <- function(pattern) {
    sizes <- lapply(study$samples[grepl(pattern, squash(names(study$samples)))], function(column) table(factor(column)))
    names(Filter(function(size) length(size) > 0 && mean(size) >= many_cells, sizes))
  }
  groups <- crowded(groups_of_cells)
  one_is_enough <- study$kind == "experiment" || isS4(study$values) && !methods::is(study$values, "denseMatrix")
  if (one_is_enough && length(groups) > 0) return(paste("there are many for each", groups[1]))
  suspect <- one_is_enough || length(c(groups, crowded(groups_of_cells_or_samples))) > 0
  if (suspect && mostly_zeros(study$values)) "most values are zero"
}

# Bulk data have many zeros too, but mostly in genes that no sample has.
mostly_zeros <- function(values) {
  detections <- 0
  for (cells in blocks(ncol(values), 2^22 / nrow(values))) {
    block <- values[, cells, drop = FALSE]
    if (!methods::is(block, "sparseMatrix")) block <- as.matrix(block)
    detections <- detections + Matrix::rowSums(block != 0, na.rm = TRUE) + Matrix::rowSums(is.na(block))
  }
  2 * sum(detections) < as.numeric(ncol(values)) * sum(detections > 0)
}

# Sums the kept cells by the columns named in by, and keeps the columns that hold one value for each sample.
sum_cells <- function(study, by, keep, needed) {
  keys <- study$samples[by]
  unknown <- keep & Reduce(`|`, lapply(keys, is.na))
  if (any(unknown)) warn(sum(unknown), " cells have no value of `by`, and are left out")
  cells <- which(keep & !unknown)
  if (length(cells) == 0) refuse("no cell is left")
  code <- function(column) match(column[cells], unique(column[cells]))
  sample <- Reduce(function(a, b) match(a * length(cells) + b, unique(a * length(cells) + b)), lapply(keys, code), 0)
  first <- which(!duplicated(sample))
  ids <- do.call(paste, c(unname(lapply(keys, function(key) as_text(key[cells[first]]))), sep = "_"))
  varies_in <- vapply(study$samples, function(column) sample[code(column) != code(column)[first][sample]][1], 0)
  for (name in intersect(needed, names(which(!is.na(varies_in))))) {
    refuse(
      quote_some(name), " varies within the sample ", quote_some(ids[varies_in[[name]]]), "; choose cells with",
      " `subset`, or add the column to `by` and give the donors as `group_column`"
    )
  }
  membership <- Matrix::sparseMatrix(cells, sample, x = 1, dims = c(length(keep), length(ids)))
  study$values <- sum_counts(study$values, membership, study$assays)
  study$samples <- lapply(study$samples[is.na(varies_in)], `[`, cells[first])
  study$ids <- ids
  few <- ids[tabulate(sample) < few_cells]
  if (length(few) > 0) {
    warn(length(few), " samples have under ", few_cells, " cells, so their sums are noisy: ", quote_some(few))
  }
  study
}

sum_counts <- function(values, membership, assays) {
  if (methods::is(values, "dgCMatrix")) {
    check_counts(values@x, assays)
    sums <- as.matrix(values %*% membership)
  } else {
    # It may be on the disk, or be converted whole by a product.
    sums <- 0
    for (cells in blocks(ncol(values), 2^22 / nrow(values))) {
      block <- as.matrix(values[, cells, drop = FALSE])
      check_counts(block, assays)
      sums <- sums + as.matrix(block %*% membership[cells, , drop = FALSE])
    }
  }
  `rownames<-`(sums, rownames(values))
}

check_counts <- function(values, assays) {
  size <- 2^18
  for (start in seq(0, by = size, length.out = ceiling(length(values) / size))) {
    some <- values[(start + 1):min(start + size, length(values))]
    if (anyNA(some) || min(some) < 0 || max(some) == Inf || !identical(some + 0, floor(some + 0))) {
      refuse(
        "only raw counts can be summed, and x holds values such as ",
        format(some[!is.finite(some) | some < 0 | some != floor(some)][1]),
        if (length(assays) > 1) paste("; give their `assay`, of", quote_some(assays)) else "; give the counts",
        ". Counts that were corrected for ambient RNA, or estimated, must be rounded first, with round()"
      )
    }
    if (length(values) > size) gc(full = FALSE) # or garbage would grow in proportion to the matrix
  }
}
