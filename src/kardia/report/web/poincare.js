// The Poincaré plot.
