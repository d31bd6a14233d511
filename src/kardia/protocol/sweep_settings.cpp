// Declares the settings that a sweep varies.
#include "kardia/protocol/declarations.hpp"
#include "kardia/settings/codec_custom.hpp"

namespace kardia {

codec::Codec<Named<Strings>> declare_sweep() {
  using namespace codec;
  const auto any_value = custom<std::string>(
      [](const Json& json, std::string& value, const Place&) { value = json.dump(); },
      [](const std::string& value) { return Json::parse(value); }, [] { return Json::object(); });
  const auto swept = named(list(any_value));
  return custom<Named<Strings>>([=](const Json& json, Named<Strings>& value,
                                    const Place& place) { read_value(swept, json, value, place); },
                                [=](const Named<Strings>& value) { return write_value(swept, value); },
                                [] {
                                  return Json{{"type", "object"}};
                                });
}

}  // namespace kardia
