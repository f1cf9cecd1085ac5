library(data.table)
setDTthreads(0)
files <- commandArgs(TRUE)
terms <- fread(files[1])
claims <- fread(files[2])[, .(date = min(date), paid = sum(paid)), by = .(policy, claim)]
setkey(terms, policy, start)
claims[, term := terms[claims, on = .(policy, start = date), roll = TRUE, which = TRUE]]
found <- claims[date <= terms$end[term], .(claims = .N, paid = sum(paid)), by = term]
terms[, `:=`(years = (as.integer(end - start) + 1) / 365.25, claims = 0L, paid = 0)]
terms[found$term, `:=`(claims = found$claims, paid = found$paid)]
drivers <- terms[, .(years = sum(years), claims = sum(claims), paid = sum(paid), zone = last(zone)), by = policy]
cat(sprintf("%.12g", c(nrow(drivers), drivers[, sum(claims)], drivers[, sum(years)], drivers[, sum(paid)])))
