// The flags that compare recordings, and a short account of all flags for the log.
#pragma once
#include "kardia/analysis/flag_kind.hpp"
#include "kardia/analysis/subject.hpp"

namespace kardia {

// Takes one subject's tables at a time.
class StudyFlags {
 public:
  StudyFlags(const Strings& factors, const std::vector<Absence>& absences);
  void add(const Tables& tables);
  // The rows that no subject's own table has.
  Table finish();
  // A line for each kind of flag. Call it after finish().
  Strings summary() const;

 private:
  struct Kind {
    std::size_t recordings = 0;
    Strings first_names;
    std::string last_name, example;
  };
  void count(const Table& flags);

  StudyEvidence evidence_;
  Table own_;
  Named<Kind> kinds_;
};

}  // namespace kardia
