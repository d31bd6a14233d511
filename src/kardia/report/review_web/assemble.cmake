# Joins the review page, its style and its scripts into one file, and sets `review_frame` to its path.
set(review_frame ${PROJECT_BINARY_DIR}/generated/review.html)

block()
  foreach(script recordings signal edits saving view drawing commands controls main)
    read_into(review_scripts ${CMAKE_CURRENT_LIST_DIR}/${script}.js)
  endforeach()
  read_into(review_style ${CMAKE_CURRENT_LIST_DIR}/style.css)
  configure_file(${CMAKE_CURRENT_LIST_DIR}/page.html ${review_frame} @ONLY)
endblock()
