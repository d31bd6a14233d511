configure_file(core/build_info.hpp.in ${PROJECT_BINARY_DIR}/generated/kardia/core/build_info.hpp)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(kardia STATIC ${sources})
target_include_directories(kardia PUBLIC ${PROJECT_SOURCE_DIR}/src ${PROJECT_BINARY_DIR}/generated)
target_link_libraries(kardia PUBLIC kardia_dependencies)

include(output/report/assemble.cmake)
set_source_files_properties(output/report_assets.cpp PROPERTIES OBJECT_DEPENDS ${report_page}
                            COMPILE_DEFINITIONS "KARDIA_REPORT_PAGE=\"${report_page}\"")

# Only the numbers need the optimiser's full effort; the rest builds faster without it.
list(FILTER sources EXCLUDE REGEX "/kardia/(numeric|dfa|hrv|artifacts)/[^/]+$")
set_source_files_properties(${sources} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>)
