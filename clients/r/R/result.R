# A result holds all that a command wrote. It needs no file, so it can be saved.

read_result <- function(folder) read_folder(folder, character())

read_folder <- function(folder, samples) {
  text <- function(name) paste(read_lines(file.path(folder, name)), collapse = "\n")
  record <- jsonlite::fromJSON(text("run.json"))
  content <- function(name) if (name %in% record$files) text(name)
  summary <- jsonlite::fromJSON(content("summary.json") %||% "{}")
  if (is.list(summary[["findings"]])) summary$findings <- character() # JSON's empty array has no type
  classes <- !any(summary[["outcome"]] %in% c("continuous", "survival"))
  files <- grep("[.]tsv$", record$files, value = TRUE)
  tables <- lapply(file.path(folder, files), read_table, samples, classes)
  names(tables) <- sub("[.]tsv$", "", files)
  models <- list(model = content("model.json"), blend = content("blend.json"))
  models$signature <- content("signature.json")
  others <- list(summary = summary, record = record, models = models, report = content("report.html"))
  structure(c(tables, others), class = "pathwayfit")
}

# Writes again what the program's compare reads of a result.
write_folder <- function(result, folder) {
  dir.create(folder, recursive = TRUE)
  parts <- list(run.json = result$record, summary.json = result$summary)
  for (name in names(parts)) {
    write_lines(jsonlite::toJSON(parts[[name]], auto_unbox = TRUE, digits = NA), file.path(folder, name))
  }
  for (name in intersect(c("enrichment", "gene_stats", "activity"), names(result))) {
    table <- if (name == "activity") result[[name]][0, ] else result[[name]]
    write_table(table, file.path(folder, paste0(name, ".tsv")))
  }
  folder
}

print.pathwayfit <- function(x, ...) {
  writeLines(x[["printed"]] %||% strwrap(paste(x$summary$finding, collapse = " ")))
  tables <- grep("/", names(Filter(is.data.frame, unclass(x))), value = TRUE, invert = TRUE)
  writeLines(c("", strwrap(paste("Tables:", toString(tables)), exdent = 2)))
  invisible(x)
}

open_report <- function(result, file = tempfile("report", fileext = ".html"), browse = interactive()) {
  report <- if (is.data.frame(result)) attr(result, "report") else result$report
  if (is.null(report)) refuse("this result has no report")
  write_lines(report, file)
  if (browse) utils::browseURL(normalizePath(file))
  invisible(file)
}
