#include "kardia/report/packing.hpp"

#include <nettle/base64.h>
#include <zlib.h>

#include <new>
#include <vector>

namespace kardia {

std::string packed(std::string_view bytes) {
  std::vector<Bytef> deflated(compressBound(bytes.size()));
  uLongf size = deflated.size();
  constexpr int quick = 1;
  if (compress2(deflated.data(), &size, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size(), quick) !=
      Z_OK)
    throw std::bad_alloc();
  std::string text(BASE64_ENCODE_RAW_LENGTH(size), '\0');
  base64_encode_raw(text.data(), size, deflated.data());
  return text;
}

}  // namespace kardia
