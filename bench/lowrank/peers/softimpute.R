# Completion by softImpute's ALS, on its sparse format and with a rank just above
# the true one. With $CLIP, the objective is taken after clipping at zero.
suppressMessages(library(softImpute))
number <- function(name) as.numeric(Sys.getenv(name))
x <- matrix(readBin(Sys.getenv("MATRIX"), "double", number("ROWS") * number("COLS")), number("ROWS"), byrow = TRUE)
mu <- number("MU")
sparse <- as(x, "Incomplete")
set.seed(1)

seconds <- sum(system.time(
  fit <- softImpute(sparse, rank.max = 12, lambda = mu, type = "als")
)[c("user.self", "sys.self")])
filled <- fit$u %*% (fit$d * t(fit$v))
if (Sys.getenv("CLIP") == "true") filled <- pmax(filled, 0)
cat(seconds, format(sum(svd(filled, 0, 0)$d) + sum((filled - x)^2, na.rm = TRUE) / (2 * mu), digits = 12), "\n")
