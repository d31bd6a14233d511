// The addresses of the page's views.
const subjectAddress = (id) => `#subject/${encodeURIComponent(id)}`;
const subjectLink = (id) => (viewIndex.has(id) ? element("a", { href: subjectAddress(id) }, id) : id);
// Where a flag's row of flags.csv has its cause.
const flagAddress = (row) => subjectAddress(row.subject);
