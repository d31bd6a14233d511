# Each shared library adds to the start-up time, which shell loops pay for every file. So a library is
# linked from its archive, compiled from its headers, or loaded at its first use.
find_package(Threads REQUIRED)
find_package(Boost 1.74 CONFIG REQUIRED)
find_package(CLI11 2.1 REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)

add_library(kardia_dependencies INTERFACE)
target_link_libraries(kardia_dependencies INTERFACE Threads::Threads Boost::headers nlohmann_json::nlohmann_json
                      ${CMAKE_DL_LIBS})
target_compile_definitions(kardia_dependencies INTERFACE FMT_HEADER_ONLY HWY_IS_DEBUG_BUILD=0)

foreach(header fmt/core.h hwy/highway.h fftw3.h minizip/unzip.h pugixml.hpp
               nettle/sha2.h utf8proc.h FLAC/stream_decoder.h absl/time/time.h zlib.h matio.h
               hdf5.h xlsxwriter.h rapidjson/reader.h)
  string(MAKE_C_IDENTIFIER "KARDIA_INCLUDE_${header}" variable)
  find_path(${variable} ${header} PATH_SUFFIXES hdf5/serial REQUIRED)
  target_include_directories(kardia_dependencies SYSTEM INTERFACE ${${variable}})
endforeach()

foreach(library fftw3 minizip pugixml nettle z FLAC ogg utf8proc absl_time absl_time_zone absl_civil_time
                absl_int128 absl_strings absl_strings_internal absl_raw_logging_internal absl_base absl_throw_delegate)
  find_library(KARDIA_LIBRARY_${library} NAMES lib${library}.a ${library} REQUIRED)
  target_link_libraries(kardia_dependencies INTERFACE ${KARDIA_LIBRARY_${library}})
endforeach()

foreach(library matio xlsxwriter)
  find_library(KARDIA_LIBRARY_${library} ${library} REQUIRED)
  execute_process(COMMAND ${CMAKE_OBJDUMP} -p ${KARDIA_LIBRARY_${library}} OUTPUT_VARIABLE headers
                  COMMAND_ERROR_IS_FATAL ANY)
  string(REGEX MATCH "SONAME +([^\n]+)" _ "${headers}")
  set(KARDIA_SONAME_${library} ${CMAKE_MATCH_1})
endforeach()

find_program(KARDIA_ESBUILD esbuild REQUIRED)
find_path(KARDIA_VEGA_DIR NAMES vega-view.min.js vega.min.js PATHS /usr/share/javascript/vega)
if(NOT KARDIA_VEGA_DIR)
  message(FATAL_ERROR "Vega 5 was not found. Install libjs-vega, or set KARDIA_VEGA_DIR to a folder with vega.min.js.")
endif()
find_file(KARDIA_VEGA_COPYRIGHT NAMES LICENSE copyright
          PATHS ${KARDIA_VEGA_DIR}/.. /usr/share/doc/libjs-vega NO_DEFAULT_PATH)
