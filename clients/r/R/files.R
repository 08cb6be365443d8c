# Writes the program's inputs and reads its tables, without a change to any number or id.

# The program puts an apostrophe before text that a spreadsheet would run.
uninert <- function(text) sub("^'(?=\\s*[=+@-])", "", text, perl = TRUE)

# These columns hold names, however much those look like numbers.
name_columns <- c(
  "sample", "gene", "pathway", "name", "covariate", "level", "description", "selected", "neighbours",
  "same_genes_as", "explained_by", "class", "versus", "study"
)

# The kinds that a table's cells cannot show: it may have no rows, or only whole numbers, or genes that are numbers.
column_kinds <- list(
  findings.tsv = c(
    direction = "character", q = "double", shift = "double", size = "integer", leading_genes = "character",
    relatives = "character", frequency = "double"
  ),
  comparisons.tsv = c(shift = "double", shift_p = "double", q = "double", effect = "double", finding = "character"),
  signature.tsv = c(weight = "double", frequency = "double", findings = "character", mean = "double", sd = "double"),
  combined.tsv = c(shift = "double", p = "double", q = "double", heterogeneity_p = "double"),
  gene_stats.tsv = c(mean = "double", effect = "double", t = "double", p = "double", q = "double"),
  enrichment.tsv = c(
    leading_genes = "character", shift = "double", shift_p = "double", shift_q = "double", overall_q = "double",
    finding = "character"
  )
)

read_lines <- function(path) readLines(path, encoding = "UTF-8", warn = FALSE)

# In the C locale, enc2utf8 alone would spoil text that is UTF-8 but is not marked so.
as_utf8 <- function(text) {
  unmarked <- Encoding(text) == "unknown" & validUTF8(text)
  if (any(unmarked)) Encoding(text)[unmarked] <- "UTF-8"
  enc2utf8(text)
}

# as.character would round numbers, and write the gene 100000 as 1e+05.
as_text <- function(values) {
  if (!is.double(values) || is.object(values)) return(as_utf8(as.character(values)))
  text <- ifelse(is.na(values), NA_character_, sprintf("%.15g", values))
  inexact <- which(as.numeric(text) != values)
  replace(text, inexact, sprintf("%.17g", values[inexact]))
}

as_cells <- function(values) {
  text <- gsub("[\001-\037\177]", " ", as_text(values))
  quoted <- grepl("\"", text, fixed = TRUE)
  text[quoted] <- paste0("\"", gsub("\"", "\"\"", text[quoted], fixed = TRUE), "\"")
  replace(text, is.na(text), "NA")
}

join_columns <- function(columns) do.call(paste, c(unname(columns), sep = "\t"))

# Bytes go out as they are, whatever the locale and the platform.
open_output <- function(path) file(path, "wb")

write_lines <- function(lines, path) {
  output <- open_output(path)
  on.exit(close(output))
  writeLines(lines, output, useBytes = TRUE)
  path
}

write_table <- function(table, path) {
  write_lines(c(paste(as_cells(names(table)), collapse = "\t"), join_columns(lapply(table, as_cells))), path)
}

# Returns the first annotation that holds symbols, or NAs.
gene_symbols <- function(study) {
  holders <- grep("symbol|^(external.?)?(gene|feature).?names?$", names(study$genes), ignore.case = TRUE)
  if (length(holders) > 0) study$genes[[holders[1]]] else rep(NA, nrow(study$values))
}

# Writes GCT, in which no name can be mistaken for another kind. Genes also match by its description.
write_matrix <- function(study, path) {
  values <- study$values
  output <- open_output(path)
  on.exit(close(output))
  header <- paste(c("Name", "Description", as_cells(study$ids)), collapse = "\t")
  writeLines(c("#1.2", paste(dim(values), collapse = "\t"), header), output, useBytes = TRUE)
  genes <- join_columns(list(as_cells(rownames(values)), as_cells(gene_symbols(study))))
  for (rows in blocks(nrow(values), 2^20 / ncol(values))) {
    block <- unname(as.matrix(values[rows, , drop = FALSE]))
    # One string for many values is much quicker than one for each, and sprintf takes up to 99.
    parts <- lapply(blocks(ncol(block), 99), function(columns) {
      format <- paste(rep(if (is.integer(block)) "%d" else "%.17g", length(columns)), collapse = "\t")
      do.call(sprintf, c(format, lapply(columns, function(column) block[, column])))
    })
    writeLines(join_columns(c(list(genes[rows]), parts)), output, useBytes = TRUE)
  }
  path
}

blocks <- function(count, size) split(seq_len(count), as.integer((seq_len(count) - 1) %/% max(1, floor(size))))

# Returns the files that hold the sets. Of msigdbr's kinds of id, it takes the one that most genes have.
write_gene_sets <- function(sets, genes, path) {
  if (is.character(sets) && is.null(names(sets))) return(sets)
  if (isS4(sets) && inherits(sets, c("GeneSet", "GeneSetCollection"))) {
    members <- if (is.list(sets)) sets@.Data else list(sets)
    sets <- stats::setNames(lapply(members, methods::slot, "geneIds"), vapply(members, methods::slot, "", "setName"))
  }
  if (is.data.frame(sets)) {
    kinds <- intersect(c("gene_symbol", "ensembl_gene", "ncbi_gene", "entrez_gene"), names(sets))
    if ("gs_name" %in% names(sets) && length(kinds) > 0) {
      matches <- vapply(kinds, function(kind) sum(genes %in% as_text(unique(sets[[kind]]))), 0)
      sets <- list(gs_name = sets[["gs_name"]], gene = sets[[kinds[which.max(matches)]]])
    }
    return(write_table(sets, path))
  }
  plain <- is.list(sets) && !any(vapply(sets, isS4, TRUE))
  if (!plain || length(unique(setdiff(names(sets), c("", NA)))) != length(sets)) {
    refuse(
      "gene_sets must be files, names such as \"msigdb:hallmark\", a list with a name of its own for each set,",
      " or a table of a set and a gene a row"
    )
  }
  write_lines(jsonlite::toJSON(lapply(sets, function(set) as_text(set[!is.na(set)])), pretty = TRUE), path)
}

# Reads a table of results. The samples are the ids that went in, and classes says whether labels are names.
read_table <- function(path, samples, classes) {
  lines <- read_lines(path)
  cells <- unlist(strsplit(paste0(lines, "\t"), "\t", fixed = TRUE))
  quoted <- startsWith(cells, "\"")
  cells[quoted] <- gsub("\"\"", "\"", substr(cells[quoted], 2, nchar(cells[quoted]) - 1), fixed = TRUE)
  cells <- matrix(cells, ncol = length(lines))
  header <- cells[, 1]
  are_names <- header %in% c(name_columns, if (classes) c("label", "predicted"), if (header[1] == "gene") "pathways")
  kinds <- ifelse(are_names, "character", c(character(), column_kinds[[basename(path)]])[header])
  titles <- uninert(header)
  if (basename(path) == "activity.tsv") { # its columns are samples, whatever they are called
    kinds[-1] <- "double"
    titles[-1] <- typed(header[-1], "character", samples)
  }
  columns <- lapply(seq_along(header), function(k) {
    typed(cells[k, -1], kinds[k], if (header[k] %in% c("sample", "name")) samples else character())
  })
  list2DF(stats::setNames(columns, titles))
}

# Converts a column to its kind or, if that is NA, to the first that fits.
typed <- function(cells, kind, given) {
  if (kind %in% c("double", "integer")) return(as.vector(replace(cells, cells == "NA", NA), kind))
  if (is.na(kind)) {
    if (length(cells) > 0 && all(cells %in% c("true", "false"))) return(cells == "true")
    if (all(grepl("^(NA|[+-]?Inf|-?[0-9.]+(e[+-][0-9]+)?)$", cells))) {
      numbers <- utils::type.convert(cells, as.is = TRUE)
      return(if (is.logical(numbers)) as.numeric(numbers) else numbers)
    }
  }
  bare <- trimws(given, whitespace = "[\\h\\v]")
  altered <- !cells %in% bare
  cells[altered] <- uninert(cells[altered])
  replace(cells, cells %in% bare, given[match(cells[cells %in% bare], bare)])
}
