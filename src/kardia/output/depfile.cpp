#include "kardia/output/depfile.hpp"

#include <set>

#include "kardia/output/atomic_file.hpp"
#include "kardia/text/error.hpp"

namespace kardia {
namespace {

std::string escaped(const Path& path) {
  // Make has no way to say these in a name, and some would run as a command.
  if (path_text(path).find_first_of("\n\r\t;=|\\") != std::string::npos)
    fail("Make cannot name the file {}; rename it, or leave out --depfile", quote(path_text(path)));
  std::string name;
  for (const char c : path_text(path)) {
    if (c == ' ' || c == '#' || c == ':') name += '\\';
    if (c == '$') name += '$';
    name += c;
  }
  return name;
}

}  // namespace

void write_depfile(const Path& file, const Path& target, const std::vector<Path>& inputs, bool is_done) {
  std::set<std::string> names;
  for (const Path& input : inputs) names.insert(escaped(input));
  std::string text = escaped(target) + ":";
  for (const std::string& name : names) text += " \\\n  " + name;
  text += '\n';
  // An empty rule for each input, so that removing a file does not stop Make.
  // Make needs a % escaped there and Ninja forbids that, so such a name goes without.
  for (const std::string& name : names)
    if (name.find('%') == std::string::npos) text += name + ":\n";
  make_folders(file.parent_path());
  write_file(file, text);
  set_file_date(target, is_done ? FileDate::now : FileDate::long_ago);
}

}  // namespace kardia
