# Finds and runs the program, and turns what it says into conditions.

`%||%` <- function(x, otherwise) if (is.null(x)) otherwise else x

fail <- function(..., class = NULL) stop(errorCondition(paste0(...), class = c(class, "pathwayfit_error")))

refuse <- function(...) fail(..., class = "pathwayfit_input_error")

warn <- function(...) warning(warningCondition(paste0(...), class = "pathwayfit_warning"))

quote_some <- function(names) toString(dQuote(utils::head(names, 30), FALSE))

find_binary <- function() {
  chosen <- getOption("pathwayfit.binary", Sys.getenv("PATHWAY_BIN"))
  # Sys.which would start a shell.
  folders <- strsplit(Sys.getenv("PATH"), .Platform$path.sep, fixed = TRUE)[[1]]
  program <- if (.Platform$OS.type == "windows") "pathway.exe" else "pathway"
  candidates <- if (nzchar(chosen)) path.expand(chosen) else file.path(folders, program)
  found <- candidates[file.access(candidates, 1) == 0 & !dir.exists(candidates)]
  if (length(found) == 0) {
    fail(
      if (nzchar(chosen)) paste(chosen, "is not a program") else "the program pathway is not on the PATH",
      "; unpack a release, or run `go install github.com/ladmpsap/pathway/cmd/pathway@latest`,",
      " and give the file as options(pathwayfit.binary = ) or PATHWAY_BIN"
    )
  }
  normalizePath(found[1])
}

# Calls files and options by the names of our arguments.
reword <- function(text, scratch) {
  text <- gsub(paste0(scratch, "/"), "", text, fixed = TRUE)
  flags <- gregexpr("(?<![^ (])--(?!help)[a-z][a-z-]*", text, perl = TRUE)
  regmatches(text, flags) <- lapply(regmatches(text, flags), function(flag) {
    sprintf("`%s`", chartr("-", "_", substring(flag, 3)))
  })
  text
}

# Returns the program's summary and its warnings. However this ends, the program has ended.
execute <- function(arguments, scratch) {
  printed <- file.path(scratch, "printed")
  said <- file.path(scratch, "said")
  if (.Platform$OS.type == "unix") Encoding(arguments) <- "unknown" # so that UTF-8 passes in any locale
  child <- processx::process$new(find_binary(), arguments, stdout = printed, stderr = said)
  on.exit({
    child$interrupt() # it stops within a second, and keeps what can be resumed
    child$wait(3000)
    child$kill()
  })
  shown <- 0
  repeat {
    child$wait(500)
    status <- child$get_exit_status()
    lines <- read_lines(said)
    progress <- lines[!grepl("^(warning|pathway): ", lines)]
    for (line in progress[seq_along(progress) > shown]) message(line)
    shown <- length(progress)
    if (!is.null(status)) break
  }
  said_as <- function(prefix) substring(lines[startsWith(lines, prefix)], nchar(prefix) + 1)
  doubts <- said_as("warning: ")
  errors <- said_as("pathway: ")
  bad_input <- 2
  uncertified <- 3
  if (!status %in% c(0, uncertified)) {
    for (doubt in doubts) warn(reword(doubt, scratch)) # one may explain the error
    cause <- if (length(errors) > 0) paste(errors, collapse = "; ") else paste("pathway ended with code", status)
    (if (status == bad_input) refuse else fail)(reword(cause, scratch))
  }
  list(printed = read_lines(printed), doubts = c(doubts, errors))
}
