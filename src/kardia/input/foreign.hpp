// Files that people take for beats, and that we know to be something else.
#pragma once
#include <string_view>

namespace kardia {

// Says what the file is, and what to do instead.
void refuse_foreign_file(std::string_view bytes);

}  // namespace kardia
