# Joins the page, its style, its scripts and Vega into one file, and sets `report_page` to its path.
set(report_page ${PROJECT_BINARY_DIR}/generated/report.html)

function(read_into variable)
  foreach(file ${ARGN})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
    file(READ ${file} text)
    string(APPEND ${variable} "${text}\n")
  endforeach()
  set(${variable} "${${variable}}" PARENT_SCOPE)
endfunction()

block()
  if(EXISTS ${KARDIA_VEGA_DIR}/vega-view.min.js)
    # Debian ships Vega as modules. Each comes after those that it needs; modules.js joins them.
    read_into(vega ${CMAKE_CURRENT_LIST_DIR}/modules.js)
    foreach(module util canvas time format loader dataflow statistics transforms scale scenegraph view-transforms
                   encode event-selector expression selection functions parser runtime view)
      string(APPEND vega "define.next = 'vega-${module}';\n")
      read_into(vega ${KARDIA_VEGA_DIR}/vega-${module}.min.js)
    endforeach()
  else()
    read_into(vega ${KARDIA_VEGA_DIR}/vega.min.js)
  endif()
  string(REGEX REPLACE "//# sourceMappingURL=[^\n]*" "" vega "${vega}")
  string(REPLACE "</script" "<\\/script" vega "${vega}")

  foreach(script elements addresses names charts zoom panels figures nonlinear attention design overview
                 test_figures group_measures groups fractal tachogram poincare signal_views
                 over_time subject main)
    read_into(scripts ${CMAKE_CURRENT_LIST_DIR}/${script}.js)
  endforeach()
  foreach(sheet style figures subject)
    read_into(style ${CMAKE_CURRENT_LIST_DIR}/${sheet}.css)
  endforeach()
  if(KARDIA_VEGA_COPYRIGHT)
    read_into(vega_licence ${KARDIA_VEGA_COPYRIGHT})
    string(REPLACE "--" "- -" vega_licence "${vega_licence}")
  endif()
  configure_file(${CMAKE_CURRENT_LIST_DIR}/page.html ${report_page} @ONLY)
endblock()
