// The edits as CSV files.
import { record } from "./edits.js";
import { subject } from "./recordings.js";

export const editFiles = subject.edits.files;

// As in output/csv.cpp: text that a spreadsheet would take for a formula gets an apostrophe, which `run` takes off.
function csvCell(text) {
  const bare = text.replace(/^[' ]+/, "");
  const isFormula = /^[=@\t\r+-]/.test(bare) && !/^[+-](\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(bare);
  const guarded = isFormula ? `'${text}` : text;
  return /^[# ]| $|[,";]|[^ -\uffff]/.test(text) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

function csvOf(file) {
  const { columns } = editFiles[file];
  const cellsOf = (edit) => [
    ...columns.map((name) => csvCell(Object.hasOwn(edit.where, name) ? edit.where[name] : "")),
    edit.action,
    edit.start ?? "",
    edit.end ?? "",
    csvCell(edit.note),
  ];
  const rows = record.edits.filter((edit) => edit.file === file).map(cellsOf);
  return [[...columns.map(csvCell), "action", "start_s", "end_s", "note"], ...rows]
    .map((cells) => `${cells.join(",")}\n`)
    .join("");
}

const savedTexts = editFiles.map((_, file) => csvOf(file));
export const unsavedFiles = () => [...editFiles.keys()].filter((file) => csvOf(file) !== savedTexts[file]);

export function download(file) {
  savedTexts[file] = csvOf(file);
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([savedTexts[file]], { type: "text/csv" }));
  link.download = editFiles[file].name.split("/").at(-1);
  link.click();
}

export function destinationOf(file) {
  const { name, is_shared: isShared } = editFiles[file];
  return [
    `Put the saved file at ${name}, from the protocol's folder.`,
    subject.edits.is_set ? "" : `Then add "edits": "${subject.edits.pattern}" to "subjects" in the protocol.`,
    isShared ? "All subjects share that file, so run review again before you edit another subject." : "",
  ].join(" ");
}
