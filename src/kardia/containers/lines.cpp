#include "kardia/containers/lines.hpp"

#include "kardia/containers/encoding.hpp"
#include "kardia/text/text.hpp"

namespace kardia {

void for_each_line(std::string bytes, const std::function<void(std::string_view, std::size_t)>& visit) {
  const std::string text = decode_text(std::move(bytes));
  for (std::size_t start = 0, number = 1; start < text.size(); ++number) {
    const std::size_t end = std::min(text.find('\n', start), text.size());
    visit(trim(std::string_view(text).substr(start, end - start)), number);
    start = end + 1;
  }
}

}  // namespace kardia
