// One measure across the cells of the design.
