configure_file(core/build_info.hpp.in ${PROJECT_BINARY_DIR}/generated/kardia/core/build_info.hpp)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(kardia STATIC ${sources})
target_include_directories(kardia PUBLIC ${PROJECT_SOURCE_DIR}/src ${PROJECT_BINARY_DIR}/generated)
target_link_libraries(kardia PUBLIC kardia_dependencies)

include(report/web/assemble.cmake)
set_source_files_properties(report/report_assets.cpp PROPERTIES OBJECT_DEPENDS ${report_page}
                            COMPILE_DEFINITIONS "KARDIA_REPORT_PAGE=\"${report_page}\"")

# Only the numbers need the optimiser's full effort; the rest builds faster without it.
if(CMAKE_BUILD_TYPE STREQUAL Release AND NOT CMAKE_UNITY_BUILD)
  set(cold ${sources})
  list(FILTER cold EXCLUDE REGEX "/kardia/(numeric|dfa|hrv|artifacts)/[^/]+$")
  set_source_files_properties(${cold} PROPERTIES COMPILE_OPTIONS -O2)
endif()

# With CMAKE_UNITY_BUILD, each folder is one unit, but for the files that configure a header by macros.
set_target_properties(kardia PROPERTIES UNITY_BUILD_MODE GROUP)
list(FILTER sources EXCLUDE REGEX "/(kernels|distributions|fmt_runtime|lines|gzip|report_assets)\\.cpp$")
foreach(source ${sources})
  string(REGEX MATCH "([^/]+)/[^/]+$" _ ${source})
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${CMAKE_MATCH_1})
endforeach()
