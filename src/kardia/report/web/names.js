// What the figures call a measure, and the order and the colours of levels.
const measureTitle = (measure, unit) => withUnit(measure, unit);
const orderedLevels = (factor, levels) => unique(levels);
