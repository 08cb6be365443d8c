# Takes the user's objects apart. A study is a list of values with genes in rows, the samples' ids, and lists of
# the columns that describe the samples and the genes. Its factors name any normalisation that the object holds
# beside its counts.

new_study <- function(values, samples = NULL, genes = NULL, cells = FALSE, assays = NULL, factors = NULL) {
  if (length(dim(values)) != 2 || !isS4(values) && !is.numeric(values)) {
    refuse(
      "x must be a numeric matrix or data frame, an ExpressionSet, a DGEList or a SummarizedExperiment;",
      " for a Seurat object, give Seurat::as.SingleCellExperiment(x)"
    )
  }
  if (is.null(rownames(values))) refuse("the genes of x have no ids; give them as row names")
  list(
    values = values, ids = as_text(colnames(values) %||% seq_len(ncol(values))),
    samples = plain_columns(samples), genes = plain_columns(genes), cells = cells, assays = assays, factors = factors
  )
}

# Returns the vectors among a table's columns, under their own names.
plain_columns <- function(table) {
  columns <- lapply(stats::setNames(seq_along(names(table)), names(table)), function(k) {
    column <- table[[k]]
    if (methods::is(column, "Rle")) as.vector(column) else column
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
    methods::is(x, "SingleCellExperiment"), assays, deseq_factors(x, assay)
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
  measured <- vapply(x, is.numeric, TRUE) & !(in_rows & names(x) %in% named)
  ids <- if (.row_names_info(x) > 0) rownames(x)
  notes <- as.list(x)[!measured]
  if (!is.character(attr(x, "row.names")) && is.character(x[[1]]) && !(in_rows && anyDuplicated(x[[1]]))) {
    ids <- x[[1]] # as in a tibble
    notes <- notes[-1]
  }
  for (name in setdiff(names(Filter(is.character, notes)), named)) {
    if (2 * sum(!is.na(suppressWarnings(as.numeric(notes[[name]])))) > nrow(x)) {
      refuse("the column ", quote_some(name), " holds numbers as text; use as.numeric, or as.factor if it is a note")
    }
  }
  values <- matrix(unlist(x[measured], use.names = FALSE) %||% NA, nrow(x), dimnames = list(ids, names(x)[measured]))
  if (in_rows) new_study(t(values), samples = notes) else new_study(values, genes = notes)
}

# Returns each sample's place in a vector or table: by its ids if it has any, or else by position.
places <- function(study, given, what) {
  keys <- list(if (is.null(dim(given))) names(given) else rownames(given))
  if (is.data.frame(given) && !is.character(attr(given, "row.names"))) {
    keys <- Filter(function(column) all(study$ids %in% column), plain_columns(given))
  }
  for (key in keys) {
    if (!identical(key, study$ids) && !anyDuplicated(key) && any(study$ids %in% key)) return(match(study$ids, key))
  }
  if (NROW(given) != length(study$ids)) {
    refuse(
      what, " has ", NROW(given), " values, but x has ", length(study$ids), " samples;",
      " if it has them on its other side, give `samples_in`"
    )
  }
  if (is.data.frame(given) && is.character(attr(given, "row.names")) && !identical(rownames(given), study$ids)) {
    refuse("the row names of ", what, " are not the samples of x; set them to NULL if it is in their order")
  }
  seq_along(study$ids)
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
  columns <- Filter(function(column) NCOL(given) == 1 || !identical(column[at], study$ids), columns)
  if (length(columns) > length(what)) refuse(what[1], " has too many columns; give the table as `samples`")
  names <- character()
  for (k in seq_along(columns)) {
    column <- unname(columns[[k]][at])
    # A second copy of the outcome would look like a confounder.
    same <- names(Filter(function(other) identical(unname(other), column), study$samples))
    names[k] <- c(same, unused_name(study, what[k]))[1]
    study$samples[[names[k]]] <- column
  }
  list(study = study, names = names)
}

with_outcome <- function(study, labels) {
  if (inherits(labels, "Surv")) {
    if (attr(labels, "type") != "right") refuse("only right-censored times can be fitted, as from Surv(time, event)")
    labels <- matrix(unclass(labels), ncol = 2) # its row names are often mere numbers
  }
  with_columns(study, labels, c("labels", "event"))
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
