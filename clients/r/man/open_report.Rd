\name{open_report}
\alias{open_report}
\alias{read_result}
\title{Open a result's report, or read a result from a folder}
\description{
\code{open_report} writes the report, one page that works offline, and shows it in the browser. \code{read_result}
reads a folder that the program wrote, for instance on a cluster.
}
\usage{
open_report(result, file = tempfile("report", fileext = ".html"), browse = interactive())
read_result(folder)
}
\arguments{
  \item{result}{A result of \code{\link{run}}, \code{\link{enrich}} or \code{\link{predict.pathwayfit}}.}
  \item{file}{Where to write the report.}
  \item{browse}{Whether to show it.}
  \item{folder}{The folder of results.}
}
\value{\code{open_report} returns the file's name, invisibly. \code{read_result} returns a result.}
