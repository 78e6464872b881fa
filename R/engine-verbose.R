fixed_width <- function(x, digits = 8, width = 12) {
  formatC(x, digits = digits, width = width, format = "f")
}

# Makes the verbose line of a model. The figures are the iteration, the loss
# before and after it, and the model's own remarks; `pick` chooses what to show.
verbose_line <- function(labels, pick) {
  function(figures) {
    iteration <- formatC(as.integer(figures[1L]), width = 3, format = "d")
    c("Iteration: ", iteration, rbind(labels, vapply(pick(figures), fixed_width, "")))
  }
}

stress_line <- verbose_line(
  c(" Stress (raw):", " Difference: "),
  function(figures) c(figures[3L], figures[2L] - figures[3L])
)

raw_stress_line <- verbose_line(" Stress (not normalized): ", function(figures) figures[3L])

old_new_line <- verbose_line(c("sold: ", "snew: "), function(figures) figures[2:3])
