cmake_minimum_required(VERSION 3.25)
project(kardia-cli VERSION 1.1.2 LANGUAGES CXX
        DESCRIPTION "Batch analysis of heartbeat intervals: phasic responses, HRV and DFA")

option(KARDIA_TESTS "Build the tests and the benchmark" OFF)
option(KARDIA_WERROR "Treat compiler warnings as errors" OFF)
option(KARDIA_FUZZ "Build the libFuzzer targets (needs clang)" OFF)
option(CMAKE_UNITY_BUILD "Compile each folder as one unit, which takes far less time" ON)
set(KARDIA_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined or thread")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# Contraction is off so that a result does not depend on where the compiler fuses a multiply and an add.
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers -ffp-contract=off -fno-math-errno
                    -fno-trapping-math -ffunction-sections -fdata-sections
                    $<$<BOOL:${KARDIA_WERROR}>:-Werror> $<$<NOT:$<BOOL:${CMAKE_UNITY_BUILD}>>:-Wshadow>)
# GCC 12 warns falsely inside std::string (its bug 105329).
add_compile_options("$<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>")
if(KARDIA_SANITIZE)
  add_compile_options(-fsanitize=${KARDIA_SANITIZE} -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${KARDIA_SANITIZE})
  # Asio's pool has fences that ThreadSanitizer ignores. Its mutex orders the same accesses.
  add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-tsan>)
endif()
if(KARDIA_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link -DFUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION)
endif()

include(cmake/dependencies.cmake)
add_subdirectory(src/kardia)
add_subdirectory(apps)
include(cmake/install.cmake)
if(KARDIA_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
