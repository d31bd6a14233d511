// Records kept on disk between two passes, so that memory does not grow with the study.
#pragma once
#include <cstdio>
#include <memory>

#include "kardia/text/text.hpp"

namespace kardia {

class Spool {
 public:
  struct Record {
    Strings texts;
    std::vector<double> numbers;
  };

  void write(const Record& record);
  // The first call ends the writing. None after the last record.
  std::optional<Record> read();

 private:
  // Small studies never touch the disk.
  void spill();
  bool take(void* bytes, std::size_t size);

  std::string buffer_;
  std::size_t read_at_ = 0;
  bool is_reading_ = false;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_{nullptr, std::fclose};
};

}  // namespace kardia
