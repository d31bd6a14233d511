#include "kardia/sheets/xlsx.hpp"

#include <charconv>
#include <map>
#include <pugixml.hpp>

#include "kardia/containers/encoding.hpp"
#include "kardia/sheets/cell_format.hpp"
#include "kardia/text/error.hpp"
#include "kardia/text/limits.hpp"

namespace kardia {
namespace {

using Nodes = std::vector<pugi::xml_node>;

// Some writers give every name a namespace prefix.
std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

Nodes children(pugi::xml_node parent, std::string_view name) {
  Nodes found;
  for (const pugi::xml_node node : parent.children())
    if (local_name(node.name()) == name) found.push_back(node);
  return found;
}

pugi::xml_node child(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node node) { return local_name(node.name()) == name; });
}

// An XML file of the workbook. It is empty if there is no such file.
class Part {
 public:
  Part(ZipArchive& archive, const std::string& name)
      : text_(archive.read(name, limits::workbook_part_bytes).value_or("<none/>")) {
    const pugi::xml_parse_result result = document_.load_buffer_inplace(
        text_.data(), text_.size(), pugi::parse_default | pugi::parse_ws_pcdata_single);
    if (!result) fail("its part {} is corrupt ({}); save the workbook again", name, result.description());
  }
  pugi::xml_node root() const { return document_.document_element(); }

 private:
  std::string text_;
  pugi::xml_document document_;
};

// Excel writes a control character as _x000D_, and a true underscore before an x as _x005F_.
std::string unescaped(std::string text) {
  for (std::size_t at = 0; (at = text.find("_x00", at)) != std::string::npos && at + 6 < text.size(); ++at) {
    unsigned code = 0;
    const char* end = std::from_chars(&text[at + 4], &text[at + 6], code, 16).ptr;
    if (end == &text[at + 6] && *end == '_' && code < 0x80)
      text.replace(at, 7, 1, code < ' ' ? ' ' : static_cast<char>(code));
  }
  return text;
}

std::string rich_text(pugi::xml_node item) {
  std::string text = child(item, "t").child_value();
  for (const pugi::xml_node run : children(item, "r")) text += child(run, "t").child_value();
  return as_utf8(unescaped(std::move(text)));
}

// Both from 1; 0 if the reference, such as "B7", does not say.
struct CellPlace {
  std::size_t row = 0, column = 0;
};

CellPlace place_of(std::string_view reference) {
  CellPlace place;
  for (const char c : lower(reference.substr(0, 10))) {
    if (is_letter(c) && place.column < 1000)
      place.column = 26 * place.column + static_cast<std::size_t>(c - 'a' + 1);
    if (is_digit(c)) place.row = 10 * place.row + static_cast<std::size_t>(c - '0');
  }
  return place;
}

struct SheetCell {
  std::string text;
  bool is_number = false;
};
using SheetRow = std::map<std::size_t, SheetCell>;  // by column

// Cells that are merged down a column all hold what the first does.
class MergedCells {
 public:
  explicit MergedCells(pugi::xml_node sheet) {
    for (const pugi::xml_node range : children(child(sheet, "mergeCells"), "mergeCell")) {
      const Strings corners = split(range.attribute("ref").value(), ':');
      const CellPlace first = place_of(corners.front());
      starts_.emplace(first.row, CellPlace{.row = place_of(corners.back()).row, .column = first.column});
    }
  }

  // Takes every row in turn.
  void fill(std::size_t number, SheetRow& row) {
    std::erase_if(open_, [&](const auto& range) { return range.second.first < number; });
    for (const auto& [column, range] : open_) row[column] = range.second;
    for (auto [range, end] = starts_.equal_range(number); range != end; ++range) {
      const auto [last_row, column] = range->second;
      if (row.contains(column)) open_[column] = {last_row, row[column]};
    }
  }

 private:
  std::multimap<std::size_t, CellPlace> starts_;  // by first row: the last row, and the column
  std::map<std::size_t, std::pair<std::size_t, SheetCell>> open_;  // by column: the last row, and the cell
};

void add_row(const SheetRow& row, Grid& grid) {
  grid.start_row(grid.rows() + 1);
  for (const auto& [column, cell] : row) {
    while (grid.width(grid.rows() - 1) + 1 < column) grid.add_copy("");
    if (cell.is_number)
      grid.add_stored_number(cell.text);
    else
      grid.add_copy(cell.text);
  }
}

class Workbook {
 public:
  explicit Workbook(std::string_view bytes) : archive_(bytes) {
    const Part book(archive_, "xl/workbook.xml");
    const Part relations(archive_, "xl/_rels/workbook.xml.rels");
    day_of_1970_ = child(book.root(), "workbookPr").attribute("date1904").as_bool() ? 24107 : 25569;
    awaits_calculation_ = child(book.root(), "calcPr").attribute("fullCalcOnLoad").as_bool();
    for (const pugi::xml_node sheet : children(child(book.root(), "sheets"), "sheet")) {
      const char* id =
          sheet.find_attribute([](pugi::xml_attribute a) { return local_name(a.name()) == "id"; }).value();
      const std::string target =
          relations.root().find_child_by_attribute("Id", id).attribute("Target").value();
      names_.push_back(as_utf8(sheet.attribute("name").value()));
      parts_.push_back(target.starts_with('/') ? target.substr(1) : "xl/" + target);
    }
    if (names_.empty())
      fail("it is a zip archive but no xlsx workbook; unpack it, or save it as .xlsx or CSV");
    const Part shared(archive_, "xl/sharedStrings.xml");
    for (const pugi::xml_node item : children(shared.root(), "si")) strings_.push_back(rich_text(item));
    const Part styles(archive_, "xl/styles.xml");
    for (const pugi::xml_node style : children(child(styles.root(), "cellXfs"), "xf")) {
      const pugi::xml_attribute id = style.attribute("numFmtId");
      formats_.push_back(parse_cell_format(id.as_int(), child(styles.root(), "numFmts")
                                                            .find_child_by_attribute("numFmtId", id.value())
                                                            .attribute("formatCode")
                                                            .value()));
    }
  }

  const Strings& names() const { return names_; }

  Grid read(std::size_t index) {
    const Part sheet(archive_, parts_[index]);
    const Nodes rows = children(child(sheet.root(), "sheetData"), "row");
    if (awaits_calculation_) refuse_placeholders(rows);
    MergedCells merged(sheet.root());
    Grid grid('\t');
    for (const pugi::xml_node row : rows) {
      // Empty rows and cells are left out of the file.
      const std::size_t number = std::max<std::size_t>(row.attribute("r").as_uint(), grid.rows() + 1);
      if (number > most_rows)
        fail("it has a row past Excel's limit of {}; save the workbook again", most_rows);
      while (grid.rows() < number) {
        SheetRow cells = grid.rows() + 1 == number ? cells_of(row, number) : SheetRow{};
        merged.fill(grid.rows() + 1, cells);
        add_row(cells, grid);
      }
    }
    return grid;
  }

 private:
  static constexpr std::size_t most_rows = 1U << 20U;

  [[noreturn]] static void refuse_formula(std::size_t row) {
    fail("line {}: a formula has no stored result; open the workbook in a spreadsheet and save it", row);
  }

  // A program that writes formulas without calculating them stores 0 for each.
  static void refuse_placeholders(const Nodes& rows) {
    std::optional<std::size_t> first;
    for (const pugi::xml_node row : rows) {
      for (const pugi::xml_node cell : children(row, "c")) {
        if (child(cell, "f").empty()) continue;
        if (!is_one_of(child(cell, "v").child_value(), {"", "0"})) return;
        first = first.value_or(row.attribute("r").as_uint());
      }
    }
    if (first) refuse_formula(*first);
  }

  SheetRow cells_of(pugi::xml_node row, std::size_t number) const {
    SheetRow cells;
    std::size_t column = 0;
    for (const pugi::xml_node node : children(row, "c")) {
      column = std::max(column + 1, place_of(node.attribute("r").value()).column);
      SheetCell cell = cell_of(node, number);
      if (!cell.text.empty()) cells[column] = std::move(cell);
    }
    return cells;
  }

  SheetCell cell_of(pugi::xml_node cell, std::size_t row) const {
    const std::string_view type = cell.attribute("t").value();
    const pugi::xml_node value = child(cell, "v");
    if (type == "inlineStr") return {rich_text(child(cell, "is"))};
    if (value.text().empty() && !child(cell, "f").empty() && type != "str") refuse_formula(row);
    if (value.text().empty()) return {};
    if (type == "b") return {value.text().as_bool() ? "true" : "false"};
    if (type == "s") {
      if (value.text().as_uint() >= strings_.size())
        fail("line {}: a cell's text is missing; save the workbook again", row);
      return {strings_[value.text().as_uint()]};
    }
    const auto number = is_one_of(type, {"", "n"}) ? parse_number(trim(value.child_value())) : std::nullopt;
    if (!number) return {as_utf8(value.child_value())};
    const std::size_t style = cell.attribute("s").as_uint();
    const CellFormat format = style < formats_.size() ? formats_[style] : CellFormat{};
    if (format.kind == CellFormat::Kind::number || *number > 1e6)
      return {.text = format_number_cell(*number, format), .is_number = true};
    if (*number < 0) return {"########"};  // as Excel shows a negative time
    return {format_time_cell(*number, format.kind, day_of_1970_)};
  }

  ZipArchive archive_;
  Strings names_, parts_, strings_;
  std::vector<CellFormat> formats_;
  bool awaits_calculation_;
  double day_of_1970_;
};

bool holds_something(const Grid& grid) {
  for (std::size_t row = 0; row < grid.rows(); ++row)
    if (grid.filled_width(row) > 0) return true;
  return false;
}

}  // namespace

Grid read_worksheet(std::string_view bytes, const TableOptions& options) {
  const std::optional<std::string>& name = options.sheet;
  const std::string setting = options.section.empty() ? "" : fmt::format("{}.sheet", options.section);
  Workbook book(bytes);
  const Strings& names = book.names();
  if (name) {
    for (std::size_t i = 0; i < names.size(); ++i)
      if (lower(trim(names[i])) == lower(trim(*name))) return book.read(i);
    fail("{} is {}, and the sheets are {}", setting, quote(*name), quote_list(names));
  }
  std::optional<Grid> found;
  for (std::size_t i = 0; i < names.size(); ++i) {
    Grid grid = book.read(i);
    if (!holds_something(grid)) continue;
    if (found)
      fail("it has the sheets {}; {}", quote_list(names),
           setting.empty() ? "save the one that is meant by itself" : fmt::format("set {} to one", setting));
    found = std::move(grid);
  }
  return found ? std::move(*found) : Grid();
}

}  // namespace kardia
