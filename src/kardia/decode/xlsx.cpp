#include "kardia/decode/xlsx.hpp"

#include <cmath>
#include <map>
#include <pugixml.hpp>

#include "kardia/core/error.hpp"
#include "kardia/core/limits.hpp"
#include "kardia/decode/encoding.hpp"
#include "kardia/decode/timestamp.hpp"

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
    const pugi::xml_parse_result result = document_.load_buffer_inplace(text_.data(), text_.size());
    if (!result) fail("its part {} is corrupt ({}); save the workbook again", name, result.description());
  }
  pugi::xml_node root() const { return document_.document_element(); }

 private:
  std::string text_;
  pugi::xml_document document_;
};

std::string rich_text(pugi::xml_node item) {
  std::string text = child(item, "t").child_value();
  for (const pugi::xml_node run : children(item, "r")) text += child(run, "t").child_value();
  return as_utf8(text);
}

bool shows_a_time(int id, std::string_view format) {
  if ((id >= 14 && id <= 22) || (id >= 45 && id <= 47)) return true;
  for (std::size_t i = 0; i < format.size(); ++i) {
    if (format[i] == '\\' || format[i] == '_')
      ++i;
    else if (format[i] == '"' || format[i] == '[')
      i = std::min(format.find(format[i] == '"' ? '"' : ']', i + 1), format.size());
    else if (std::string_view("ydhsYDHS").find(format[i]) != std::string_view::npos)
      return true;
  }
  return false;
}

class Workbook {
 public:
  explicit Workbook(std::string_view bytes) : archive_(bytes) {
    const Part book(archive_, "xl/workbook.xml");
    const Part relations(archive_, "xl/_rels/workbook.xml.rels");
    day_of_1970_ = child(book.root(), "workbookPr").attribute("date1904").as_bool() ? 24107 : 25569;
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
      is_time_style_.push_back(shows_a_time(id.as_int(), child(styles.root(), "numFmts")
                                                             .find_child_by_attribute("numFmtId", id.value())
                                                             .attribute("formatCode")
                                                             .value()));
    }
  }

  const Strings& names() const { return names_; }

  Grid read(std::size_t index) {
    const Part sheet(archive_, parts_[index]);
    Grid grid('\t');
    for (const pugi::xml_node row : children(child(sheet.root(), "sheetData"), "row")) {
      // Empty rows and cells are left out of the file.
      const std::size_t number = std::max<std::size_t>(row.attribute("r").as_uint(), grid.rows() + 1);
      if (number > most_rows)
        fail("it has a row past Excel's limit of {}; save the workbook again", most_rows);
      while (grid.rows() < number) grid.start_row(grid.rows() + 1);
      for (const pugi::xml_node cell : children(row, "c")) {
        const std::string text = cell_text(cell, number);
        for (const std::size_t column = column_of(cell);
             grid.width(number - 1) + 1 < column && (!text.empty() || column < 256);)
          grid.add_copy("");
        grid.add_copy(text);
      }
    }
    return grid;
  }

 private:
  static constexpr std::size_t most_rows = 1U << 20U;

  // From 1; 0 if the cell does not say.
  static std::size_t column_of(pugi::xml_node cell) {
    std::size_t column = 0;
    for (const char c : lower(std::string_view(cell.attribute("r").value()).substr(0, 3)))
      if (is_letter(c)) column = 26 * column + static_cast<std::size_t>(c - 'a' + 1);
    return column;
  }

  std::string cell_text(pugi::xml_node cell, std::size_t row) const {
    const std::string_view type = cell.attribute("t").value();
    const pugi::xml_node value = child(cell, "v");
    if (type == "inlineStr") return rich_text(child(cell, "is"));
    if (value.text().empty() && !child(cell, "f").empty() && type != "str")
      fail("line {}: a formula has no stored result; open the workbook in a spreadsheet and save it", row);
    if (value.text().empty()) return "";
    if (type == "b") return value.text().as_bool() ? "true" : "false";
    if (type == "s") {
      if (value.text().as_uint() >= strings_.size())
        fail("line {}: a cell's text is missing; save the workbook again", row);
      return strings_[value.text().as_uint()];
    }
    const std::size_t style = cell.attribute("s").as_uint();
    const auto days = is_one_of(type, {"", "n"}) && style < is_time_style_.size() && is_time_style_[style]
                          ? parse_number(value.child_value())
                          : std::nullopt;
    if (!days || *days < 0 || *days > 1e6) return as_utf8(value.child_value());
    const double ms = std::round(*days * day_s * 1000);
    const double day = std::floor(ms / (day_s * 1000));
    return (day > 0 ? format_date(day - day_of_1970_) + " " : "") + format_clock(ms / 1000 - day * day_s);
  }

  ZipArchive archive_;
  Strings names_, parts_, strings_;
  std::vector<bool> is_time_style_;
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
