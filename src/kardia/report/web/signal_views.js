// The mean beat and strips of a raw recording.
