d <- readxl::read_xlsx(commandArgs(TRUE)[1], progress = FALSE)
cat(sprintf("%.12g", c(nrow(d), sum(d$ClaimNb), sum(d$Exposure))))
