# The README's example. It writes its plot to build/demo.png, or to the given file.

library(smacofrs)

fit <- mds(sim2diss(ekman, method = 1), type = "ordinal")
print(fit)

path <- c(commandArgs(trailingOnly = TRUE), "build/demo.png")[1L]
dir.create(dirname(path), showWarnings = FALSE)
png(path, width = 1000, height = 500, res = 96)
par(mfrow = c(1, 2))
plot(fit, main = "Colours by wavelength (nm)")
plot(fit, plot.type = "Shepard")
invisible(dev.off())
cat("The plot is in", path, "\n")
