# Runs irace with its default settings in the folder that tuners.py has prepared, and prints the
# winner on the last line.
suppressMessages(library(irace))
arguments <- commandArgs(trailingOnly = TRUE)
usual <- read.table("usual.txt", row.names = 1)
requests <- pipe(paste(shQuote(arguments[1]), "> answers"), "w")
answers <- fifo("answers", "r", blocking = TRUE)

as_words <- function(configuration) {
  levels <- Filter(Negate(is.na), as.list(configuration))
  paste0(names(levels), "=", sapply(levels, format, scientific = FALSE), collapse = " ")
}

run <- function(experiment, scenario) {
  writeLines(paste(experiment$instance, arguments[2], experiment$seed, arguments[3],
                   as_words(experiment$configuration)), requests)
  flush(requests)
  list(cost = as.numeric(readLines(answers, n = 1)) / usual[experiment$instance, 1])
}

scenario <- defaultScenario(list(
  targetRunner = run, instances = rownames(usual), maxExperiments = as.integer(arguments[4]),
  seed = as.integer(arguments[5]), configurationsFile = "first.txt", logFile = "", quiet = TRUE))
elites <- irace(scenario, readParameters("space.txt"))
close(requests)
close(answers)
cat("\n", as_words(removeConfigurationsMetaData(elites[1, ])), "\n", sep = "")
