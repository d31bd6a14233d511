// The recordings' errors and warnings, on their way to the log.
#pragma once
#include <mutex>

#include "kardia/analysis/subject.hpp"

namespace kardia {

// A warning that many recordings share is printed for the first few, and then only counted.
class MessageLog {
 public:
  void add(const SubjectResult& result);
  void finish();

 private:
  std::mutex mutex_;
  std::map<std::string, std::size_t> count_by_kind_;
};

}  // namespace kardia
