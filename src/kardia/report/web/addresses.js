// The addresses of the page's views.
import { element, study, viewIndex } from "./elements.js";

export const subjectAddress = (id) => `#subject/${encodeURIComponent(id)}`;
export const subjectLink = (id) => (viewIndex.has(id) ? element("a", { href: subjectAddress(id) }, id) : id);

// Where a flag's row of flags.csv has its cause.
export function flagAddress(row) {
  const parts = [row.flag, row.condition, ...study.factors.map((factor) => row[factor])];
  return [subjectAddress(row.subject), ...parts.map((part) => encodeURIComponent(part ?? ""))].join("/");
}

// The page that an address asks for, and in a subject's view the subject and perhaps a flag.
export function readAddress(hash) {
  const decoded = (part) => {
    try {
      return decodeURIComponent(part);
    } catch {
      return part;
    }
  };
  const [page, subject, flag, condition = "", ...levels] = hash.slice(1).split("/").map(decoded);
  return { page, subject, flag: flag ? { flag, condition, levels } : null };
}
