# Arguments: the file, and "grouped" to reduce it to its distinct rows first.
library(data.table)
args <- commandArgs(TRUE)
d <- fread(args[1], select = c("ClaimNb", "Exposure", "DrivAge", "VehBrand", "VehGas", "Area", "Region"), stringsAsFactors = TRUE)
d[, DrivAge := cut(DrivAge, c(-Inf, 25, 35, 50, 70, Inf), right = FALSE)]
if (args[2] == "grouped") d <- d[, .N, by = names(d)] else d[, N := 1]
f <- MASS::glm.nb(ClaimNb ~ DrivAge + VehBrand + VehGas + Area + Region + offset(log(Exposure)), d, weights = N)
cat(sprintf("%.10g", c(logLik(f), f$theta)))
