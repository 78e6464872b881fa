# The README's example. It writes its plot to build/demo.png, or to the given file.

library(smacofrs)

data(mite, mite.env, package = "vegan")
set.seed(1)
fit <- nmds(mite)
print(fit)

path <- c(commandArgs(trailingOnly = TRUE), "build/demo.png")[1L]
dir.create(dirname(path), showWarnings = FALSE)
png(path, width = 800, height = 560, res = 96)
plot(fit, groups = mite.env["Topo"], outline = "ellipse")
invisible(dev.off())
cat("The plot is in", path, "\n")
