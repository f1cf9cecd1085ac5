# Prints the seconds of one solution, then the relativities. With the argument
# "cached", the 46 integrals share the stationary distributions that they have in common.
n <- 23
moves <- lapply(0:5, function(k) cbind(1:n, if (k == 0) pmax(1, 0:(n - 1)) else pmin(n, 1:n + 5 * k)))
stationary <- function(lambda) {
  p <- c(dpois(0:4, lambda), ppois(4, lambda, lower.tail = FALSE))
  m <- matrix(0, n, n)
  for (k in 1:6) m[moves[[k]]] <- m[moves[[k]]] + p[k]
  solve(t(diag(n) - m + 1), rep(1, n))
}
cached <- commandArgs(TRUE)[1] == "cached"
relativities <- function() {
  known <- new.env()
  shares <- function(x) {
    if (!cached) return(vapply(x, stationary, numeric(n)))
    key <- sprintf("%a %a", x[1], x[2])
    if (is.null(known[[key]])) known[[key]] <- vapply(x, stationary, numeric(n))
    known[[key]]
  }
  part <- function(i, power) integrate(function(x) x^power * shares(x)[i, ] * dgamma(x, 1.2, 12), 0, Inf, rel.tol = 1e-6, abs.tol = 0)$value
  vapply(1:n, function(i) part(i, 1) / part(i, 0) / 0.1, 0)
}
invisible(relativities()) # so that the timed calls are compiled
seconds <- system.time(for (i in 1:5) r <- relativities())[["elapsed"]] / 5
cat(sprintf("%.10g", c(seconds, r)))
