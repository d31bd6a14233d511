# Cross-compiles for arm64 against Debian's multiarch libraries. See scripts/test-arm64.
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR aarch64)
set(CMAKE_CXX_COMPILER aarch64-linux-gnu-g++)
set(CMAKE_CROSSCOMPILING_EMULATOR qemu-aarch64)
# GCC notes each std::pair of doubles that is passed otherwise than before GCC 10.
set(CMAKE_CXX_FLAGS_INIT -Wno-psabi)
