#include "kardia/text/methods_text.hpp"

namespace kardia {

std::string_view MethodsText::cite(const Work& work) {
  references_.emplace(work.reference);
  return work.short_form;
}

std::optional<std::size_t> MethodsText::uses(std::string_view method) const {
  if (!uses_) return std::nullopt;
  const auto found = uses_->find(method);
  return found == uses_->end() ? 0 : found->second;
}

Strings MethodsText::lines() const {
  Strings result{join(sentences_, " ")};
  result.insert(result.end(), references_.begin(), references_.end());
  return result;
}

std::string listed(Strings items) {
  if (items.size() < 2) return join(items, "");
  const std::string last = items.back();
  items.pop_back();
  return join(items, ", ") + " and " + last;
}

std::string as_percent(double share) { return format_number(100 * share) + "%"; }

}  // namespace kardia
