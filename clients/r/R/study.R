# Takes the user's objects apart. A study is a list of values with genes in rows, the samples' ids, and lists of
# the columns that describe the samples and the genes. Its factors name any normalisation that the object holds
# beside its counts. Its kind is "cells" or "experiment" for those containers, and otherwise "table".

new_study <- function(values, samples = NULL, genes = NULL, kind = "table", assays = NULL, factors = NULL) {
  if (length(dim(values)) != 2 || !isS4(values) && !is.numeric(values)) {
    refuse(
      "x must be a numeric matrix or data frame, an ExpressionSet, a DGEList, an EList or a SummarizedExperiment;",
      " for a Seurat object, give Seurat::as.SingleCellExperiment(x, assay = \"RNA\"), and if its layers are split,",
      " first run x[[\"RNA\"]] <- SeuratObject::JoinLayers(x[[\"RNA\"]])"
    )
  }
  if (is.null(rownames(values))) refuse("the genes of x have no ids; give them as row names")
  if (methods::is(values, "sparseMatrix")) values <- methods::as(values, "CsparseMatrix")
  list(
    values = from_integer64(values), ids = as_text(colnames(values) %||% seq_len(ncol(values))),
    has_ids = !is.null(colnames(values)), samples = plain_columns(samples), genes = plain_columns(genes),
    kind = kind, assays = assays, factors = factors
  )
}

# An integer64 keeps its bits in a double, which is nonsense as a number.
from_integer64 <- function(values) {
  if (!inherits(values, "integer64")) return(values)
  numbers <- suppressWarnings(bit64::as.double.integer64(values)) # beyond 2^53, they round as any double does
  attributes(numbers) <- attributes(unclass(values))
  numbers
}

# Returns the vectors among a table's columns, under their own names.
plain_columns <- function(table) {
  columns <- lapply(stats::setNames(seq_along(names(table)), names(table)), function(k) {
    column <- table[[k]]
    if (methods::is(column, "Rle")) column <- S4Vectors::decode(column)
    numbers <- from_integer64(column)
    long_ids <- inherits(column, "integer64") && any(abs(numbers) >= 1e15, na.rm = TRUE)
    if (long_ids) bit64::as.character.integer64(column) else numbers
  })
  Filter(function(column) is.atomic(column) && is.null(dim(column)), columns)
}

# Named columns of a data frame with samples in rows describe the samples, even if they hold numbers.
take_apart <- function(x, assay, samples_in, named, summing) {
  if (isS4(x)) loadNamespace(sub("^[.]GlobalEnv$", "methods", attr(class(x), "package")))
  in_rows <- match.arg(samples_in, c("columns", "rows")) == "rows"
  if (methods::is(x, "SummarizedExperiment")) return(from_experiment(x, assay, summing))
  if (!is.null(assay)) refuse("only a SummarizedExperiment has assays to choose from")
  if (methods::is(x, "ExpressionSet")) return(new_study(Biobase::exprs(x), Biobase::pData(x), Biobase::fData(x)))
  if (inherits(x, "DGEList")) return(new_study(x$counts, x$samples, x$genes, factors = edger_factors(x)))
  if (inherits(x, c("EList", "EListRaw"))) return(new_study(x$E, x$targets, x$genes))
  if (inherits(x, "simple_triplet_matrix")) {
    x <- Matrix::sparseMatrix(x$i, x$j, x = x$v, dims = c(x$nrow, x$ncol), dimnames = x$dimnames)
  }
  if (is.data.frame(x)) return(from_data_frame(x, in_rows, named))
  if (isS4(x) && !methods::is(x, "Matrix") && !methods::is(x, "DelayedArray")) x <- NULL
  new_study(if (in_rows && !is.null(x)) Matrix::t(x) else x)
}

from_experiment <- function(x, assay, summing) {
  assays <- SummarizedExperiment::assayNames(x)
  assay <- assay %||% if (summing && "counts" %in% assays) "counts" else 1
  if (is.character(assay) && !assay %in% assays) {
    refuse("x has no assay ", quote_some(assay), "; it has ", quote_some(assays))
  }
  new_study(
    SummarizedExperiment::assay(x, assay), SummarizedExperiment::colData(x), SummarizedExperiment::rowData(x),
    if (methods::is(x, "SingleCellExperiment")) "cells" else "experiment", assays, deseq_factors(x, assay)
  )
}

edger_factors <- function(x) {
  if (!is.null(x[["offset"]])) "offsets" else if (!all(x$samples[["norm.factors"]] %in% 1)) "norm.factors"
}

# They belong to the counts, which are a DESeqDataSet's first assay.
deseq_factors <- function(x, assay) {
  if (!methods::is(x, "DESeqDataSet") || !assay %in% c(1, "counts")) return(NULL)
  if ("normalizationFactors" %in% SummarizedExperiment::assayNames(x)) return("normalization factors")
  if ("sizeFactor" %in% names(SummarizedExperiment::colData(x))) "size factors"
}

from_data_frame <- function(x, in_rows, named) {
  x <- as.data.frame(x)
  x[] <- lapply(x, from_integer64)
  holders <- id_columns(x, in_rows, named)
  measured <- vapply(x, is.numeric, TRUE) & !(in_rows & names(x) %in% named) & !seq_along(x) %in% holders
  ids <- if (.row_names_info(x) > 0) rownames(x)
  noted <- !measured
  if (!is.character(attr(x, "row.names")) && length(holders) > 0) {
    ids <- as_text(x[[holders[1]]]) # as in a tibble
    noted[holders[1]] <- names(x)[holders[1]] %in% named
  } else if (!in_rows && !is.null(ids) && is.integer(attr(x, "row.names")) && like_row_numbers(as.numeric(ids))) {
    warn("the row names of x are taken for gene ids, but look like row numbers; if a column has the ids, call it gene")
  }
  notes <- as.list(x)[noted]
  for (name in setdiff(names(Filter(is.character, notes)), c(named, names(x)[holders]))) {
    if (2 * sum(!is.na(suppressWarnings(as.numeric(notes[[name]])))) > nrow(x)) {
      refuse("the column ", quote_some(name), " holds numbers as text; use as.numeric, or as.factor if it is a note")
    }
  }
  values <- matrix(unlist(x[measured], use.names = FALSE) %||% NA, nrow(x), dimnames = list(ids, names(x)[measured]))
  if (in_rows) new_study(t(values), samples = notes) else new_study(values, genes = notes)
}

# Returns the columns of a data frame that name its rows, best first. Numbers do so only under a name that says it.
id_columns <- function(x, in_rows, named) {
  titles <- squash(names(x))
  gene_name <- "entrez|^(ncbi)?(gene|feature|probe|probeset|transcript)s?(id)?$|^(ncbi|id|idref)$"
  titled <- which(if (in_rows) is_sample_name(titles) else grepl(gene_name, titles))
  untitled <- if (titles[1] %in% c("", "x") && !anyDuplicated(x[[1]])) 1 # as read.csv calls the row names
  found <- Filter(function(k) is_text(x[[k]]) || is_whole(x[[k]]), c(if (is_text(x[[1]])) 1, titled, untitled))
  Filter(function(k) !in_rows || !anyDuplicated(x[[k]]) && (is_text(x[[k]]) || !names(x)[k] %in% named), found)
}

unused_name <- function(study, name) if (name %in% names(study$samples)) unused_name(study, paste0(name, "_")) else name

# Returns the study with the columns that are given as names, a vector or a table, and those columns' names.
with_columns <- function(study, given, what) {
  if (is.character(given) && length(given) <= length(what)) {
    known <- names(study$samples)
    if (all(given %in% known)) return(list(study = study, names = given))
    if (length(given) != length(study$ids)) {
      refuse(
        "there is no column ", quote_some(setdiff(given, known)), "; ",
        if (length(known) > 0) paste("the samples have", quote_some(known)) else "give `samples`, or `samples_in`"
      )
    }
  }
  at <- places(study, given, what[1])
  columns <- if (is.null(dim(given))) list(given) else lapply(seq_len(ncol(given)), function(k) given[, k, drop = TRUE])
  if (NCOL(given) > 1) {
    are_ids <- vapply(columns, function(column) identical(column[at], study$ids), TRUE)
    columns <- columns[!are_ids & !seq_along(columns) %in% match(attr(at, "key"), colnames(given))]
  }
  if (length(columns) > length(what)) refuse(what[1], " has too many columns; give the table as `samples`")
  names <- character()
  for (k in seq_along(columns)) {
    column <- unname(from_integer64(columns[[k]])[at])
    # A second copy of the outcome would look like a confounder.
    same <- names(Filter(function(other) identical(unname(other), column), study$samples))
    names[k] <- c(same, unused_name(study, what[k]))[1]
    study$samples[[names[k]]] <- column
  }
  list(study = study, names = names)
}

# Returns the study with its outcome, and the options that say where that is.
with_outcome <- function(study, labels) {
  parts <- if (is.character(labels) && length(labels) %in% 2:3) split_names(labels, names(study$samples))
  if (length(parts) > 2 && all(parts %in% names(study$samples))) {
    times <- paste(utils::head(parts, -1), collapse = ",")
    return(list(study = study, options = list(time_column = times, event_column = parts[length(parts)])))
  }
  surv <- inherits(labels, "Surv")
  if (surv) {
    if (attr(labels, "type") != "right") refuse("only right-censored times can be fitted, as from Surv(time, event)")
    labels <- matrix(unclass(labels), ncol = 2, dimnames = list(rownames(labels), NULL))
  }
  added <- with_columns(study, labels, c("labels", "event"))
  roles <- if (length(added$names) == 2) c("time_column", "event_column") else "label_column"
  # In a Surv, 1 is the event, whatever its column is called.
  list(study = added$study, options = as.list(stats::setNames(added$names, roles)), event = if (surv) "1")
}

# Splits lists such as "age,sex", but for the names that are known whole.
split_names <- function(lists, known = NULL) {
  lists <- as.character(lists)
  unlist(lapply(lists, function(one) if (one %in% known) one else trimws(strsplit(one, ",", fixed = TRUE)[[1]])))
}

# Evaluates the expression for a subset among the samples' columns.
chosen <- function(study, subset, caller) {
  keep <- eval(subset, study$samples, caller) %||% rep(TRUE, length(study$ids))
  if (!is.logical(keep) || length(keep) != length(study$ids)) {
    refuse("subset must be TRUE or FALSE for each column of x, as is cell_type == \"B cell\"")
  }
  if (!any(keep, na.rm = TRUE)) refuse("no sample is left")
  keep %in% TRUE
}

select_samples <- function(study, keep) {
  if (all(keep)) return(study)
  study$values <- study$values[, keep, drop = FALSE]
  study$samples <- lapply(study$samples, `[`, keep)
  study$ids <- study$ids[keep]
  study
}

# Refuses the ids that could not come back as they are.
check_ids <- function(ids) {
  bare <- uninert(trimws(ids, whitespace = "[\\h\\v]"))
  faulty <- ids[duplicated(bare) | bare %in% c("", NA) | grepl("[\001-\037\177]", ids)]
  if (length(faulty) > 0) {
    refuse("the sample id ", quote_some(faulty[1]), " is repeated, empty or holds a control character; rename it")
  }
}
