# The tests need the program, and some need the checkout too. .ci/check-clients sees to both.

Sys.setenv(PATHWAY_MSIGDB_URL = "none", PATHWAY_CACHE = tempfile()) # so that no test can reach the real server

skip_without <- function(...) {
  testthat::skip_if(inherits(try(find_binary(), silent = TRUE), "try-error"), "the program is not installed")
  for (package in c(...)) testthat::skip_if_not_installed(package)
}

in_checkout <- function(...) {
  path <- file.path(Sys.getenv("PATHWAY_CHECKOUT", normalizePath("../../../..")), ...)
  testthat::skip_if_not(file.exists(path), paste(path, "is absent"))
  normalizePath(path)
}

shared <- function(...) in_checkout("..", "shared", "data", ...)

command <- function(...) processx::run(find_binary(), c(...), error_on_status = FALSE)

quietly <- function(code) suppressWarnings(code, classes = "pathwayfit_warning")

expect_refusal <- function(code, words) testthat::expect_error(quietly(code), words, class = "pathwayfit_input_error")

write_gmt <- function(sets, path) writeLines(paste0(names(sets), "\t\t", sapply(sets, paste, collapse = "\t")), path)

# The first set is higher in the cases.
set.seed(1)
y <- rep(c("case", "control"), 20)
x <- matrix(rnorm(120 * 40), 120, dimnames = list(paste0("G", 1:120), paste0("S", 1:40)))
x[1:12, y == "case"] <- x[1:12, y == "case"] + 1.5
sets <- split(rownames(x), rep(paste0("SET_", 0:9), each = 12))

# Twelve donors have 40 cells each, of two types.
make_cells <- function() {
  set.seed(2)
  donor <- sample(rep(1:12, 40))
  counts <- stats::rpois(120 * 480, 0.4 + outer(1:120 <= 12, donor %% 2))
  counts <- Matrix::Matrix(counts, 120, dimnames = list(paste0("G", 1:120), NULL), sparse = TRUE)
  SingleCellExperiment::SingleCellExperiment(list(logcounts = log1p(counts), counts = counts), colData = data.frame(
    donor = sprintf("%03d", donor), disease = c("healthy", "lupus")[donor %% 2 + 1],
    cell_type = sample(c("B cell", "T cell"), 480, replace = TRUE), age = 30 + (donor * 7) %% 11
  ))
}
