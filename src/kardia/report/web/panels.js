// Figures with a panel for each level of a factor.
