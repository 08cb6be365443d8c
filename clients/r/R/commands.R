# The commands. They are documented in man/.

run <- function(x, labels, gene_sets, ..., by = NULL, subset = NULL, assay = NULL, samples = NULL) {
  data <- list(x = x, labels = labels, by = by, subset = substitute(subset), assay = assay, samples = samples)
  call_pathway("run", data, list(gene_sets = gene_sets, ...), parent.frame())
}

enrich <- function(x, labels, gene_sets, ..., by = NULL, subset = NULL, assay = NULL, samples = NULL) {
  data <- list(x = x, labels = labels, by = by, subset = substitute(subset), assay = assay, samples = samples)
  call_pathway("enrich", data, list(gene_sets = gene_sets, ...), parent.frame())
}

compare <- function(results, ...) {
  if (inherits(results, "pathwayfit")) refuse("give a list of two or more results")
  scratch <- new_scratch()
  on.exit(unlink(scratch, recursive = TRUE))
  given <- gsub("[^[:alnum:] +_-]", "_", names(results) %||% character(length(results)))
  folders <- vapply(seq_along(results), function(k) {
    result <- results[[k]]
    if (is.character(result) && !nzchar(given[k])) return(normalizePath(result, mustWork = FALSE))
    if (is.character(result)) result <- read_result(result)
    write_folder(result, file.path(scratch, k, if (nzchar(given[k])) given[k] else paste0("study", k)))
  }, "")
  finish("compare", tidy_options(list(...)), NULL, scratch, folders)
}

predict.pathwayfit <- function(object, newdata, labels = NULL, ..., model = "model",
                               by = NULL, subset = NULL, assay = NULL, samples = NULL) {
  json <- object$models[[model]]
  if (is.null(json)) {
    has <- names(which(lengths(object$models) > 0))
    why <- object$summary[["no_prediction"]] %||% "run() makes one, and enrich() does not"
    if (length(has) > 0) why <- paste0("it has ", quote_some(has), ", and a signature needs `max_genes`")
    refuse("this result has no ", model, " to predict with; ", why)
  }
  if (methods::is(newdata, "SummarizedExperiment")) assay <- assay %||% object$assay
  data <- list(x = newdata, labels = labels, by = by, subset = substitute(subset), assay = assay, samples = samples)
  data$not_genes <- named_columns(object$record$settings)
  result <- call_pathway("predict", data, list(model = json, ...), parent.frame())
  structure(result$predictions, summary = result$summary, report = result$report)
}

tidy_options <- function(options) {
  named <- nzchar(names(options) %||% character(length(options)))
  if (!all(named)) refuse("options need names, as in positive = \"tumour\"")
  options <- stats::setNames(options, chartr(".-", "__", names(options)))
  if (!is.null(options[["only_genes"]]) && length(options[["only_genes"]]) == 0) refuse("only_genes is empty")
  options[lengths(options) > 0]
}

new_scratch <- function() {
  scratch <- tempfile("pathwayfit-")
  dir.create(scratch, mode = "0700")
  scratch
}

call_pathway <- function(command, data, options, caller) {
  options <- tidy_options(options)
  scratch <- new_scratch()
  on.exit(unlink(scratch, recursive = TRUE))
  study <- NULL
  if (is.character(data$x) && length(data$x) == 1) {
    if (length(data$labels) > 1 || any(lengths(data[c("by", "subset", "assay", "samples")]) > 0)) {
      refuse("x is a file, so labels must be one too, and only the program's own options apply")
    }
    options <- c(options, expression = data$x, labels = data$labels)
  } else {
    study <- prepare(data, options, caller)
    options <- write_study(study, scratch)
  }
  result <- finish(command, options, study, scratch)
  result$assay <- data$assay
  result
}

# Runs the program, and reads its results.
finish <- function(command, options, study, scratch, arguments = NULL) {
  options[["out"]] <- options[["out"]] %||% file.path(scratch, "out")
  said <- execute(c(command, flags(options, study, scratch), arguments), scratch)
  result <- read_folder(options[["out"]], study$ids %||% character())
  result$printed <- reword(trimws(sub("Results are in .*$", "", paste(said$printed, collapse = "\n"))), scratch)
  warn_of_factors(study[["factors"]], result$record$reading$values[["transform"]])
  for (doubt in said$doubts) warn(reword(doubt, scratch))
  result
}

# Says that an object's own factors were not used, and what the program did in their place.
warn_of_factors <- function(factors, transform) {
  if (is.null(factors)) return()
  instead <- if (identical(transform, "tmm")) {
    "pathway computes TMM factors itself, from the counts"
  } else {
    paste0("the transform is ", transform, ", and pathway computes TMM factors itself only with the transform tmm")
  }
  warn("the ", factors, " of x are not used: ", instead)
}

# Returns the study of samples, with the options that go with it.
prepare <- function(data, options, caller) {
  summing <- !is.null(data$by) && !isFALSE(data$by)
  given <- unlist(Filter(function(names) is.character(names) && length(names) < 10, data[c("labels", "by")]))
  mentioned <- c(given, split_names(given), all.vars(data$subset), named_columns(options), data$not_genes)
  study <- take_apart(data$x, data$assay, options[["samples_in"]] %||% "columns", mentioned, summing)
  study$mentioned <- mentioned
  options[["samples_in"]] <- NULL
  if (!is.null(data$samples)) {
    more <- lapply(plain_columns(data$samples), `[`, places(study, data$samples, "samples"))
    study$samples[names(more)] <- more
  }
  if (is.null(data$by)) refuse_cells(study)
  if (!is.null(data$labels)) {
    outcome <- with_outcome(study, data$labels)
    study <- outcome$study
    options[names(outcome$options)] <- outcome$options
    if (is.null(options[["negative"]])) options[["positive"]] <- options[["positive"]] %||% outcome$event
  }
  options[["covariates"]] <- mark_factors(split_names(options[["covariates"]]), study$samples)
  keep <- chosen(study, data$subset, caller)
  if (summing) {
    by <- with_columns(study, data$by, rep("by", 9))
    if (!is.null(options[["split_by"]]) && length(by$names) == 1) {
      options[["group_column"]] <- options[["group_column"]] %||% by$names
    }
    study <- sum_cells(by$study, sample_keys(by$study, by$names, options), keep, named_columns(options))
    if (is.null(options[["model"]])) options[["transform"]] <- options[["transform"]] %||% "tmm"
  } else {
    study <- select_samples(study, keep)
  }
  check_ids(study$ids)
  c(study, list(options = options))
}

# In a split study, a donor has a sample in each level, and in each class if the donor has several.
sample_keys <- function(study, by, options) {
  if (is.null(options[["split_by"]])) return(by)
  keys <- union(by, with_columns(study, options[["split_by"]], "split_by")$names)
  samples <- function(columns) length(unique(do.call(paste, unname(study$samples[columns]))))
  label <- if (!identical(options[["outcome"]], "continuous")) options[["label_column"]]
  if (samples(c(keys, label)) > samples(keys)) c(keys, label) else keys
}

# A factor is categorical even if its levels are numbers, which the program cannot see in a file.
mark_factors <- function(covariates, samples) {
  numbered <- function(column) is.factor(column) && !all(is.na(suppressWarnings(as.numeric(levels(column)))))
  marked <- squash(covariates) %in% squash(names(Filter(numbered, samples)))
  if (any(marked)) covariates[marked] <- paste0(covariates[marked], ":categorical")
  covariates
}

# Lists the columns of the samples that the options, or a model among them, refer to.
named_columns <- function(options) {
  c(
    unlist(options[grepl("_column$|^split_by$", names(options))], use.names = FALSE),
    split_names(options[["time_column"]]),
    sub(":categorical$", "", split_names(options[["covariates"]])),
    jsonlite::fromJSON(options[["model"]] %||% "{}")$covariates$name
  )
}

# Writes the matrix and the sample sheet, and returns the options with them.
write_study <- function(study, scratch) {
  options <- study$options
  options[["expression"]] <- write_matrix(study, file.path(scratch, "x"))
  # When predicting, any other column might be taken for labels.
  sheet <- study$samples[is.null(options[["model"]]) | names(study$samples) %in% named_columns(options)]
  if (length(sheet) > 0) {
    ids <- stats::setNames(list(study$ids), unused_name(study, "sample"))
    options[["labels"]] <- write_table(c(ids, sheet), file.path(scratch, "labels"))
  }
  options
}

# Returns the ids, with any symbols, of a vector of genes or of another cohort.
gene_list <- function(genes) {
  if (is.atomic(genes) && is.null(dim(genes))) return(list(gene = genes))
  study <- take_apart(genes, NULL, "columns", NULL, FALSE)
  list(gene = rownames(study$values), symbol = gene_symbols(study))
}

flags <- function(options, study, scratch) {
  unlist(Map(function(name, value) {
    file <- file.path(scratch, name)
    value <- if (name == "gene_sets") {
      write_gene_sets(value, rownames(study$values), file)
    } else if (name == "only_genes" && !(is.character(value) && length(value) == 1)) {
      write_table(gene_list(value), file)
    } else if (name == "model") {
      write_lines(value, file)
    } else if (length(dim(value)) == 2) {
      value <- as.data.frame(value, optional = TRUE)
      ids <- if (is.character(attr(value, "row.names"))) list(id_ = rownames(value))
      write_table(c(ids, plain_columns(value)), file)
    } else {
      paste(as_text(value), collapse = ",")
    }
    value <- ifelse(startsWith(value, "~/"), path.expand(value), value)
    paste0("--", chartr("_", "-", name), "=", value)
  }, names(options), options), use.names = FALSE)
}
