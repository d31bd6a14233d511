// The flags of the study, by kind.
