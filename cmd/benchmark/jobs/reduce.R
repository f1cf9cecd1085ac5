library(data.table)
setDTthreads(0)
d <- fread(commandArgs(TRUE)[1], select = c("ClaimNb", "Exposure", "VehBrand", "VehGas", "Area", "Region"))
d <- d[, .N, by = names(d)]
cat(sprintf("%.10g", c(nrow(d), d[, sum(N)], d[, sum(N * ClaimNb)], d[, sum(N * Exposure)])))
