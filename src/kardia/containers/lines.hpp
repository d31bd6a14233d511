// Formats that are read line by line.
#pragma once
#include <functional>
#include <string>

namespace kardia {

// Decodes `bytes`, and calls `visit` with each line, trimmed, and its number from 1.
void for_each_line(std::string bytes, const std::function<void(std::string_view, std::size_t)>& visit);

}  // namespace kardia
