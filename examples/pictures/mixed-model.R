# Fits a mixed model to the simulated study's trials. Run it in this folder, once the results are there.
library(lme4)
trials <- read.csv("results/wide/trials.csv", colClasses = c(subject = "character"))
model <- lmer(deceleration ~ condition + order + scale(baseline, scale = FALSE) + (1 + condition | subject),
              data = trials)
print(summary(model))
print(confint(model, method = "Wald"))
