// Loads a large library at its first use, so that runs without it start fast.
#pragma once
#include <dlfcn.h>

#include "kardia/text/error.hpp"

namespace kardia {

class SharedLibrary {
 public:
  SharedLibrary(const char* soname, const char* name) : handle_(dlopen(soname, RTLD_LAZY)) {
    if (handle_ == nullptr) fail("cannot load {}; install the library {}", dlerror(), name);
  }
  template <class Function>
  Function* function(const char* name) const {
    void* address = dlsym(handle_, name);
    if (address == nullptr) fail("{}", dlerror());
    return reinterpret_cast<Function*>(address);
  }

 private:
  void* handle_;
};

}  // namespace kardia

// Declares a member that points to the function of the same name in the member `library`.
#define KARDIA_IMPORT(name) /* NOLINTNEXTLINE(bugprone-macro-parentheses): it is being declared */ \
  std::add_pointer_t<decltype(::name)> name = library.function<decltype(::name)>(#name)
