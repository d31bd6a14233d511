// Measures in windows, and over the hours of the day.
