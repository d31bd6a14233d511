// Comparisons as JUnit XML: one test case a table.
#include <pugixml.hpp>

#include "kardia/compare/compare.hpp"

namespace kardia {
namespace {

struct StringWriter : pugi::xml_writer {
  std::string text;
  void write(const void* data, std::size_t size) override {
    text.append(static_cast<const char*>(data), size);
  }
};

// XML 1.0 has no control characters, not even escaped.
std::string printable(std::string text) {
  for (char& c : text)
    if (static_cast<unsigned char>(c) < ' ' && c != '\n') c = ' ';
  return text;
}

}  // namespace

std::string comparisons_as_junit(const std::vector<TableComparison>& comparisons) {
  pugi::xml_document document;
  pugi::xml_node suite = document.append_child("testsuites").append_child("testsuite");
  std::size_t failures = 0;
  for (const TableComparison& comparison : comparisons) {
    pugi::xml_node test = suite.append_child("testcase");
    test.append_attribute("classname") = "kardia-cli.compare";
    test.append_attribute("name") = printable(comparison.name).c_str();
    if (comparison.differences.empty()) continue;
    ++failures;
    pugi::xml_node failure = test.append_child("failure");
    failure.append_attribute("message") =
        (std::to_string(comparison.differences.size()) + " difference(s)").c_str();
    failure.text() = printable(join(comparison.differences, "\n")).c_str();
  }
  suite.append_attribute("name") = "kardia-cli compare";
  suite.append_attribute("tests") = comparisons.size();
  suite.append_attribute("failures") = failures;
  StringWriter writer;
  document.save(writer, "  ");
  return writer.text;
}

}  // namespace kardia
