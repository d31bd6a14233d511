// The design, and what was lost on the way.
