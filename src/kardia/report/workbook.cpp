#include "kardia/report/workbook.hpp"

#include <xlsxwriter.h>

#include <utility>

#include "kardia/output/atomic_file.hpp"
#include "kardia/system/log.hpp"
#include "kardia/system/shared_library.hpp"
#include "kardia/system/temporary_file.hpp"
#include "kardia/text/build_info.hpp"

namespace kardia {

struct XlsxWriter {
  SharedLibrary library{xlsxwriter_soname, "libxlsxwriter"};
  KARDIA_IMPORT(workbook_new_opt);
  KARDIA_IMPORT(workbook_set_properties);
  KARDIA_IMPORT(workbook_add_worksheet);
  KARDIA_IMPORT(workbook_add_format);
  KARDIA_IMPORT(workbook_close);
  KARDIA_IMPORT(format_set_bold);
  KARDIA_IMPORT(worksheet_write_string);
  KARDIA_IMPORT(worksheet_write_number);
  KARDIA_IMPORT(worksheet_freeze_panes);
  KARDIA_IMPORT(worksheet_set_column);
  KARDIA_IMPORT(lxw_strerror);
};

namespace {

// Each sheet, with the table that fills it.
constexpr std::array<std::pair<const char*, std::string_view>, 6> sheet_plan{
    {{"General", "quality"},
     {"PCR", "pcr"},
     {"Grand Average PCR", "mean pcr"},
     {"HRV", "measures"},
     {"Grand Average HRV", "mean measures"},
     {"Statistics", "statistics"}}};

}  // namespace

class Workbook::Writer {
 public:
  explicit Writer(std::size_t most_rows) : most_rows_(most_rows) {
    lxw_workbook_options options{.constant_memory = LXW_TRUE, .tmpdir = scratch_folder_.data()};
    book_ = api_.workbook_new_opt(scratch_.path().c_str(), &options);
    if (book_ == nullptr) throw std::bad_alloc();
    // A fixed date, so that the same results give the same bytes.
    constexpr time_t year_2000 = 946684800;
    lxw_doc_properties properties{.created = year_2000};
    check(api_.workbook_set_properties(book_, &properties));
    bold_ = api_.workbook_add_format(book_);
    api_.format_set_bold(bold_);
    for (const auto& [title, table] : sheet_plan) sheets_[table] = {title, add_sheet(title)};
  }
  Writer(const Writer&) = delete;
  Writer& operator=(const Writer&) = delete;
  ~Writer() {
    if (book_ != nullptr) api_.workbook_close(book_);
  }

  void add(std::string_view name, const Table& table) {
    if (!sheets_.contains(name)) return;
    Sheet& sheet = sheets_.at(name);
    for (std::size_t row = 0; row < table.rows(); ++row, ++sheet.row) {
      if (sheet.row == most_rows_) continue_sheet(sheet);
      if (sheet.row == 0) write_header(sheet, table.columns());
      for (std::size_t column = 0; column < table.columns().size(); ++column)
        write_cell(sheet, static_cast<lxw_col_t>(column), table, row);
    }
  }

  std::string close() {
    for (auto& [name, sheet] : sheets_)
      if (sheet.row == 0) write_text(sheet, 0, "This study has no such results.");
    check(api_.workbook_close(std::exchange(book_, nullptr)));
    return read_file(scratch_.path(), 4 * limits::file_bytes);
  }

 private:
  struct Sheet {
    std::string title;
    lxw_worksheet* page;
    lxw_row_t row = 0;
    std::size_t pages = 1;
  };

  void check(lxw_error status) const {
    if (status != LXW_NO_ERROR)
      fail("cannot write results.xlsx by way of {}: {}", scratch_folder_, api_.lxw_strerror(status));
  }

  lxw_worksheet* add_sheet(const std::string& title) {
    lxw_worksheet* page = api_.workbook_add_worksheet(book_, title.c_str());
    if (page == nullptr) check(LXW_ERROR_CREATING_TMPFILE);
    return page;
  }

  void continue_sheet(Sheet& sheet) {
    const std::string title = fmt::format("{} {}", sheet.title, ++sheet.pages);
    log_warning(fmt::format("results.xlsx: {} passes Excel's limit of {} rows, and continues on the sheet {}",
                            sheet.title, most_rows_, quote(title)));
    sheet.page = add_sheet(title);
    sheet.row = 0;
  }

  void write_header(Sheet& sheet, const Strings& columns) {
    api_.worksheet_freeze_panes(sheet.page, 1, 0);
    check(api_.worksheet_set_column(sheet.page, 0, static_cast<lxw_col_t>(columns.size() - 1), 16, nullptr));
    for (std::size_t column = 0; column < columns.size(); ++column)
      check(api_.worksheet_write_string(sheet.page, 0, static_cast<lxw_col_t>(column),
                                        columns[column].c_str(), bold_));
    sheet.row = 1;
  }

  // Numbers come as the CSV prints them, so that the two agree to the last digit.
  void write_cell(const Sheet& sheet, lxw_col_t column, const Table& table, std::size_t row) {
    const std::string label = table.label(row, column);
    if (label.empty()) return;
    if (table.is_text(row, column)) return write_text(sheet, column, label);
    check(api_.worksheet_write_number(sheet.page, sheet.row, column, parse_number(label).value(), nullptr));
  }

  void write_text(const Sheet& sheet, lxw_col_t column, const std::string& label) {
    // The library passes text in these tags through as XML. Excel reads the escape as "<".
    const std::string text = label.starts_with("<r>") ? "_x003C_" + label.substr(1) : label;
    const lxw_error status =
        api_.worksheet_write_string(sheet.page, sheet.row, column, text.c_str(), nullptr);
    if (status != LXW_ERROR_MAX_STRING_LENGTH_EXCEEDED) return check(status);
    log_warning(
        fmt::format("results.xlsx: {} passes Excel's limit of 32,767 characters in a cell; the CSV has it",
                    quote(label)));
    write_text(sheet, column, "(too long for Excel; see the CSV)");
  }

  const XlsxWriter api_;
  std::size_t most_rows_;
  ScratchFile scratch_;
  std::string scratch_folder_ = path_text(scratch_.path().parent_path());
  lxw_workbook* book_;
  lxw_format* bold_;
  std::map<std::string_view, Sheet> sheets_;
};

Workbook::Workbook(std::size_t most_rows) : writer_(std::make_unique<Writer>(most_rows)) {}
Workbook::~Workbook() = default;

void Workbook::add(const Tables& tables) {
  for (const auto& [name, table] : tables) writer_->add(name, table);
}

void Workbook::write(const Path& file, const StudySummary& summary) {
  for (const auto& [name, table] : summary.averages) writer_->add("mean " + name, table);
  writer_->add("statistics", summary.statistics.table);
  write_file(file, writer_->close());
}

}  // namespace kardia
