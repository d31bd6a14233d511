// The study's data, and plain page elements. Users' text only ever becomes text nodes.
export const study = JSON.parse(document.getElementById("study").textContent);
export const protocol = study.protocol;
export const viewIndex = new Map(study.views.map((view, index) => [view.id, index]));

export const rowsOf = (table) =>
  table ? table.rows.map((row) => Object.fromEntries(table.columns.map((name, i) => [name, row[i]]))) : [];
export const unique = (values) => [...new Set(values)];
export const average = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
export const extent = (values) =>
  values.reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [Infinity, -Infinity]);
export const prettyUnit = (unit) => unit.replace("^2", "²");
export const withUnit = (name, unit) => (unit ? `${name} (${prettyUnit(unit)})` : name);
export const levelsOf = (row, names) => names.map((name) => row[name]).join(" · ");

export function groupBy(rows, keyOf) {
  const groups = new Map();
  for (const row of rows) {
    const key = keyOf(row);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(row);
  }
  return groups;
}

export function shown(value) {
  if (typeof value !== "number") return value ?? "";
  if (Number.isInteger(value) || Math.abs(value) >= 1000) return value.toFixed(0);
  return Math.abs(value) < 1e-4 ? value.toExponential(1) : value.toPrecision(4);
}

export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.flat().filter((child) => child !== null));
  return node;
}

export const notice = (text) => element("p", { className: "notice" }, text);
export const card = (title, ...content) =>
  element(
    "section",
    { className: "card wide" },
    element("div", { className: "bar" }, element("h2", {}, title)),
    ...content,
  );

// A choice is remembered under its key, so that it holds from one subject to the next.
export const choices = new Map();
export function chooser(key, label, options, onChange, usual = options[0]) {
  const value = options.includes(choices.get(key)) ? choices.get(key) : usual;
  const select = element(
    "select",
    { name: key },
    options.map((option) => element("option", { selected: option === value }, option)),
  );
  select.onchange = () => {
    choices.set(key, options[select.selectedIndex]);
    select.blur(); // the arrow keys go back to moving between subjects
    onChange();
  };
  return { value, node: options.length > 1 ? element("label", {}, `${label} `, select) : null };
}

// A column is {title, value(row), and optionally show(row) and hint(row)}. Empty cells sort last.
export function sortableTable(columns, rows) {
  const body = element("tbody");
  const classOf = (column) => (rows.some((row) => typeof column.value(row) === "number") ? "number" : "");
  const classes = columns.map(classOf);
  const cell = (column, i, row) =>
    element(
      "td",
      { className: classes[i], title: column.hint?.(row) ?? "" },
      column.show ? column.show(row) : shown(column.value(row)),
    );
  const mostRows = 2500;
  const fill = (ordered) =>
    body.replaceChildren(
      ...ordered.slice(0, mostRows).map((row) =>
        element(
          "tr",
          {},
          columns.map((column, i) => cell(column, i, row)),
        ),
      ),
    );
  const headings = columns.map((column, i) => element("th", { className: classes[i], tabIndex: 0 }, column.title));
  headings.forEach((heading, i) => {
    heading.onkeydown = (event) => void (event.key === "Enter" && heading.click());
    heading.onclick = () => {
      const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      for (const other of headings) other.removeAttribute("aria-sort");
      heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      const compare = (a, b) => {
        if (a == null || b == null) return (a == null) - (b == null);
        return sign * (typeof a === "number" ? a - b : a.localeCompare(b, "en", { numeric: true }));
      };
      fill([...rows].sort((a, b) => compare(columns[i].value(a), columns[i].value(b))));
    };
  });
  fill(rows);
  const cut =
    rows.length > mostRows
      ? element("p", { className: "caption" }, `The first ${mostRows} of ${rows.length} rows; sort to see others.`)
      : null;
  return element(
    "div",
    { className: "scroll" },
    element("table", {}, element("thead", {}, element("tr", {}, headings)), body),
    cut,
  );
}

export const plainColumn = (name) => ({ title: name, value: (row) => row[name] });
