// A tidy table with one row a subject, for SPSS, JASP and jamovi.
#pragma once
#include "kardia/model/table.hpp"
#include "kardia/system/file.hpp"
#include "kardia/system/spool.hpp"

namespace kardia {

class WideTable {
 public:
  // Factors that vary within a subject go into the columns' names; the others are columns.
  WideTable(const Strings& factors, Strings within_factors);
  // One subject's rows.
  void add(const Table& part);
  void write(const Path& file);

 private:
  Strings leading_, within_, names_;
  std::unordered_map<std::string, std::size_t> column_of_key_;
  Spool rows_;
};

// Letters, digits and underscores, starting with a letter; at most 64 bytes; unique in any letter case.
Strings spss_names(const Strings& names);

}  // namespace kardia
