configure_file(text/build_info.hpp.in ${PROJECT_BINARY_DIR}/generated/kardia/text/build_info.hpp)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)

# Each folder is compiled as one unit, so that the templates which its files share are compiled once.
# These configure a header by macros, and so stay apart.
set(apart numeric/kernels.cpp numeric/distributions.cpp containers/gzip.cpp report/report_assets.cpp)
# These spend most of their time in the JSON library's templates, and run once. They join the protocol's unit.
set(settings settings/codec.cpp settings/codec_containers.cpp dfa/box_range.cpp dfa/breathing_rate.cpp)
foreach(source ${sources})
  string(REGEX MATCH "^[^/]+" folder ${source})
  if(source IN_LIST settings)
    set(folder protocol)
  endif()
  if(NOT source IN_LIST apart)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
  endif()
  # Only the numbers need the optimiser's full effort, and what runs once needs little of it.
  if(folder MATCHES "^(numeric|dfa|hrv|artifacts|detect)$")
    list(APPEND hot ${source})
  elseif(folder MATCHES "^(protocol|onboarding)$")
    list(APPEND cold ${source})
  else()
    list(APPEND warm ${source})
  endif()
endforeach()

add_library(kardia STATIC)
target_include_directories(kardia PUBLIC ${PROJECT_SOURCE_DIR}/src ${PROJECT_BINARY_DIR}/generated)
target_link_libraries(kardia PUBLIC kardia_dependencies)

function(add_part name optimisation)
  add_library(kardia_${name} OBJECT ${${name}})
  target_include_directories(kardia_${name} PRIVATE $<TARGET_PROPERTY:kardia,INTERFACE_INCLUDE_DIRECTORIES>)
  target_link_libraries(kardia_${name} PRIVATE kardia_dependencies)
  target_compile_options(kardia_${name} PRIVATE "$<$<CONFIG:Release>:${optimisation}>")
  set_target_properties(kardia_${name} PROPERTIES UNITY_BUILD_MODE GROUP)
  target_sources(kardia PRIVATE $<TARGET_OBJECTS:kardia_${name}>)
endfunction()
add_part(hot -O3)
add_part(warm "-O2;-ftree-vectorize")
add_part(cold -O1)

include(report/pages.cmake)
set_source_files_properties(report/report_assets.cpp PROPERTIES OBJECT_DEPENDS "${report_page};${review_frame}"
                            COMPILE_DEFINITIONS
                            "KARDIA_REPORT_PAGE=\"${report_page}\";KARDIA_REVIEW_FRAME=\"${review_frame}\"")
