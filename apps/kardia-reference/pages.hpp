// What is generated from the declarations of commands, settings and measures.
#pragma once
#include "kardia/text/text.hpp"

namespace kardia::reference {

std::string commands_page();
std::string manual_page();
std::string bash_completion();
std::string protocol_page();
std::string measures_page();

inline std::string table_row(Strings cells) {
  for (std::string& cell : cells) cell = replace_all(cell, "|", "\\|");
  return "| " + join(cells, " | ") + " |\n";
}

inline std::string table_head(const Strings& cells) {
  return "\n" + table_row(cells) + table_row(Strings(cells.size(), "---"));
}

inline std::string code(const std::string& text) { return "`" + text + "`"; }

}  // namespace kardia::reference
