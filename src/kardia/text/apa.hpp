// Numbers as journals print them, after the APA's manual. Each gives nothing for a value that is not there.
#pragma once
#include "kardia/text/text.hpp"

namespace kardia::apa {

// Two decimals, but two significant digits below 0.1, and whole from 1,000 on.
std::string number(double value);
// For what cannot exceed 1, and so has no leading zero.
std::string bounded(double value);
std::string exact(double value);
std::string df(double value);
// With its symbol, as in "p = .012".
std::string p(double value);
std::string interval(double low, double high, std::string (*format)(double) = number);
// "symbol = value", unless the value is empty.
std::string stated(std::string_view symbol, const std::string& value);
// Those that are not empty, with commas between them.
std::string parts(Strings items);

}  // namespace kardia::apa
