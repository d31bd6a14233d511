#include "kardia/input/mat_choice.hpp"

#include "kardia/core/error.hpp"

namespace kardia {
namespace {

std::string names_of(const Arrays& arrays) {
  Strings names;
  for (const MatArray* array : arrays) names.push_back(array->name);
  return quote_list(names);
}

}  // namespace

const MatArray* choose_array(const std::vector<MatArray>& arrays, const std::optional<std::string>& name,
                             std::initializer_list<Arrays> lists, std::string_view setting) {
  if (name) {
    for (const MatArray& array : arrays)
      if (array.name == *name) return &array;
    fail("{} is {}, and the variables are {}", setting, quote(*name),
         names_of(arrays_where(arrays, [](const MatArray&) { return true; })));
  }
  for (const Arrays& fitting : lists) {
    if (fitting.size() > 1)
      fail("any of the variables {} could be meant; set {}", names_of(fitting), setting);
    if (!fitting.empty()) return fitting.front();
  }
  return nullptr;
}

}  // namespace kardia
