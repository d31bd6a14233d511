# The labels say which tests scripts/sanitize runs under which sanitizers.
find_package(doctest REQUIRED)
# Debian's own Python is the one that sees Debian's packages.
find_program(KARDIA_PYTHON python3 HINTS /usr/bin REQUIRED)
include_directories(.)

# unit/ has a folder for each of the library's.
file(GLOB_RECURSE unit_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} unit/*.cpp)
list(APPEND unit_sources fuzz/findings.cpp)
add_executable(kardia-tests support/checks.cpp fuzz/targets.cpp ${unit_sources})
target_link_libraries(kardia-tests PRIVATE kardia doctest::doctest)
target_compile_options(kardia-tests PRIVATE $<$<CONFIG:Release>:-O1>)
target_compile_definitions(kardia-tests PRIVATE DOCTEST_CONFIG_SUPER_FAST_ASSERTS
                           KARDIA_FIXTURES="${CMAKE_CURRENT_SOURCE_DIR}/fixtures")
set_target_properties(kardia-tests PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
set_source_files_properties(support/checks.cpp fuzz/targets.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
foreach(source ${unit_sources})
  string(REGEX REPLACE "^(unit/)?(.*)\\.cpp$" "unit.\\2" name ${source})
  string(REPLACE / . name ${name})
  add_test(NAME ${name} COMMAND kardia-tests --source-file=*/${source})
  set_tests_properties(${name} PROPERTIES LABELS memory)
endforeach()

function(add_cli_test name)
  add_test(NAME ${name} COMMAND ${KARDIA_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/cli/main.py ${ARGN})
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 900
                       ENVIRONMENT "KARDIA_BUILD_DIR=${PROJECT_BINARY_DIR};PYTHONUTF8=1")
endfunction()

file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/cli cli/test_*.py)
foreach(module ${modules})
  string(REGEX REPLACE "^test_(.*)\\.py$" "\\1" name ${module})
  add_cli_test(cli.${name} test_${name})
endforeach()
foreach(case kardia-fft-hanning kardia-fft-hamming kardia-fft-blackman kardia-fft-bartlett kardia-ar-hanning
             kardia-ar-hamming kardia-pcr physionet-dfa kubios-hour kubios-short echeverria-2003 stationarity
             peng-1995 perakakis-2009)
  add_cli_test(reference.${case} test_reference ${case})
endforeach()
set_tests_properties(cli.formats cli.init cli.scipy cli.statistics cli.workbook reference.kardia-pcr
                     cli.corrections cli.further_measures cli.scores cli.signal_formats
                     PROPERTIES LABELS memory)
set_tests_properties(unit.system.system unit.dfa.dfa cli.study cli.batch PROPERTIES LABELS "memory;threads")

add_executable(kardia-bench benchmark/kernels.cpp benchmark/peak.cpp)
target_link_libraries(kardia-bench PRIVATE kardia)
set_target_properties(kardia-bench PROPERTIES UNITY_BUILD OFF)
set_source_files_properties(benchmark/peak.cpp PROPERTIES COMPILE_OPTIONS -ffp-contract=fast)
add_executable(textbook-dfa benchmark/textbook.cpp)
add_executable(empty-program benchmark/empty.cpp)

add_library(kardia_fuzz_entry OBJECT fuzz/entry.cpp)
if(KARDIA_FUZZ)
  add_executable(kardia-fuzz fuzz/targets.cpp)
  target_link_libraries(kardia-fuzz PRIVATE kardia_fuzz_entry kardia -fsanitize=fuzzer)
endif()
