# Pairs the rows of a vector or table with the samples. The rules for unequal ids are the program's.

squash <- function(names) gsub("[^a-z0-9]", "", tolower(names))

is_sample_name <- function(names) grepl("^((sample|patient|subject)s?(id|name)?|id|barcode|run)$", squash(names))

is_text <- function(column) is.character(column) || is.factor(column)

is_whole <- function(column) is.numeric(column) && all(column == round(column), na.rm = TRUE)

# Returns each sample's place in a vector or table: by its ids if it has any, or else by position.
# The attribute "key" names the column that held the ids.
places <- function(study, given, what) {
  titles <- row_titles(given)
  if (identical(titles$ids, study$ids)) return(seq_along(study$ids))
  columns <- if (is.data.frame(given)) Filter(could_be_ids, plain_columns(given))
  keys <- c(if (!is.null(titles$ids)) list(id_ = titles$ids), columns)
  rows <- if (is.data.frame(given)) plain_columns(given) else list(seq_len(NROW(given)))
  at <- match_keys(study, keys, rows, what)
  if (is.null(at)) {
    numbers <- if (study$has_ids) titles$numbers
    if (!is.null(numbers)) at <- match_keys(study, list(id_ = numbers), rows, what)
    if (is.null(at)) check_position(study, given, titles$ids, columns[!names(columns) %in% study$mentioned], what)
    if (NROW(given) == length(study$ids)) warn_of_numbers(numbers, at, what)
    at <- at %||% seq_along(study$ids)
  }
  if (anyNA(at)) warn(what, " has no match for ", sum(is.na(at)), " of x's samples: ", quote_some(study$ids[is.na(at)]))
  at
}

# Returns names or row names as ids, or as numbers: those may be ids too, or be left from a filter.
row_titles <- function(given) {
  if (is.data.frame(given) && .row_names_info(given) < 0) return(list())
  titles <- if (is.null(dim(given))) names(given) else rownames(given)
  numbers <- if (is.data.frame(given)) !is.character(attr(given, "row.names")) else all(grepl("^[1-9][0-9]*$", titles))
  if (is.null(titles)) return(list())
  if (numbers) list(numbers = as.numeric(titles)) else list(ids = as_text(titles))
}

like_row_numbers <- function(numbers) length(numbers) > 0 && 2 * length(numbers) >= max(numbers)

# Warns where names that are numbers were taken one way, and look the other.
warn_of_numbers <- function(numbers, at, what) {
  if (is.null(at) && length(numbers) > 1 && !like_row_numbers(numbers)) {
    warn(what, " is named by numbers that are not the samples of x, so it is taken in their order")
  } else if (like_row_numbers(numbers) && is.unsorted(at, na.rm = TRUE)) {
    warn(what, " is matched by its names, which look like row numbers; set them to NULL if it is in the order of x")
  }
}

could_be_ids <- function(column) {
  (is_text(column) || is_whole(column)) && 2 * length(unique(column)) >= length(column)
}

# Returns the places by the key that names most samples, or NULL if none does.
match_keys <- function(study, keys, rows, what) {
  if (length(keys) == 0) return(NULL)
  texts <- lapply(keys, as_text)
  # If either side is used up by equal ids, no looser rule has anything to pair.
  complete <- vapply(texts, function(key) !anyDuplicated(key) && all(study$ids %in% key), TRUE)
  if (!any(complete) && study$has_ids) {
    complete <- vapply(keys, function(key) is_text(key) && !anyDuplicated(key) && all(key %in% study$ids), TRUE)
  }
  exact <- lapply(texts[complete], match, x = study$ids)
  if (length(unique(exact)) == 1) return(structure(exact[[1]], key = names(exact)[1]))
  if (!study$has_ids) return(NULL)
  contents <- join_columns(lapply(c(keys, rows), as_cells))
  at <- ask_program(study$ids, texts, match(contents, contents), what)
  if (is.null(at)) return(NULL)
  # Numbers such as ages can equal a few ids by chance.
  key <- attr(at, "key")
  by_chance <- is.numeric(keys[[key]]) && (key == "id_" || !is_sample_name(key))
  if (!by_chance || 2 * sum(!is.na(at)) > min(length(at), length(contents))) at
}

# Has the program read a sheet in which each row is its own class: the samples of a class are then those of the row.
ask_program <- function(ids, keys, rows, what) {
  scratch <- tempfile("pathwayfit-")
  dir.create(scratch, mode = "0700")
  on.exit(unlink(scratch, recursive = TRUE))
  known <- unique(ids)
  stub <- new_study(matrix(1.5, 1, length(known), dimnames = list("G", known)))
  expression <- write_matrix(stub, file.path(scratch, "x"))
  sheet <- write_table(c(keys, list(row_number_ = rows)), file.path(scratch, what))
  labels <- inspect_labels(expression, sheet, scratch)
  if (is.null(labels)) return(NULL)
  samples <- labels$classes$examples
  at <- rep(as.integer(labels$classes$name), lengths(samples))[match(trimws(ids), unlist(samples))]
  structure(at, key = labels$id_column)
}

# Returns the program's report on a sheet, or NULL if it labels no sample.
inspect_labels <- function(expression, sheet, scratch) {
  arguments <- c("inspect", "--json", "--label-column=row_number_", "--expression", expression, "--labels", sheet)
  tryCatch(
    jsonlite::fromJSON(paste(suppressWarnings(execute(arguments, scratch))$printed, collapse = "\n"))$labels,
    pathwayfit_input_error = function(e) if (!grepl("no sample matches|no label for any", conditionMessage(e))) stop(e)
  )
}

# Refuses to pair by position what has the wrong length, or has ids of its own.
check_position <- function(study, given, titles, columns, what) {
  if (NROW(given) != length(study$ids)) {
    refuse(
      what, " has ", NROW(given), " values, but x has ", length(study$ids), " samples, and no ids match;",
      " if it has them on its other side, give `samples_in`"
    )
  }
  unmatched <- function(where, ids) {
    paste0(
      "the ", where, " of ", what, " are not the samples of x: it has ", quote_some(utils::head(as_text(ids), 3)),
      ", and x has ", quote_some(utils::head(study$ids, 3))
    )
  }
  # Names that repeat come from a lookup, as in c(a = "case", b = "control")[code].
  if (!is.null(titles) && (is.data.frame(given) || study$has_ids && could_be_ids(titles))) {
    where <- if (is.data.frame(given)) "row names" else "names"
    refuse(unmatched(where, titles), "; correct them, or set them to NULL if it is in their order")
  }
  if (!study$has_ids || NCOL(given) == 1) return()
  for (name in names(Filter(Negate(anyDuplicated), columns))) {
    problem <- unmatched(paste("values in column", quote_some(name)), columns[[name]])
    text <- is_text(columns[[name]]) && NROW(given) > 2
    if (is_sample_name(name) || text && name == names(given)[1]) {
      refuse(problem, "; correct them, or drop the column if it is in their order")
    }
    if (text) warn(problem, "; so its rows are taken in their order")
  }
}
