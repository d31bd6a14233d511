file(GLOB commands CONFIGURE_DEPENDS kardia-cli/commands/*.cpp)
add_library(kardia_commands STATIC ${commands} kardia-cli/command.cpp)
target_include_directories(kardia_commands PUBLIC kardia-cli)
target_link_libraries(kardia_commands PUBLIC kardia)

add_executable(kardia-cli kardia-cli/main.cpp)
target_link_libraries(kardia-cli PRIVATE kardia_commands CLI11::CLI11)
set_target_properties(kardia-cli PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(NOT KARDIA_SANITIZE)
  target_link_options(kardia-cli PRIVATE -static-libstdc++ -static-libgcc LINKER:--gc-sections)
endif()

# The reference pages, the man page, the completion and the schema all come from the declarations.
file(GLOB reference CONFIGURE_DEPENDS kardia-reference/*.cpp)
add_executable(kardia-reference ${reference})
target_link_libraries(kardia-reference PRIVATE kardia_commands)
target_compile_options(kardia-reference PRIVATE -O0)
add_custom_command(TARGET kardia-reference POST_BUILD
                   COMMAND kardia-reference install ${PROJECT_BINARY_DIR}/generated)
add_custom_target(reference COMMAND kardia-reference pages ${PROJECT_SOURCE_DIR}/docs)

# Nothing here is hot, and it builds faster so.
foreach(target kardia_commands kardia-cli)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
endforeach()
set_target_properties(kardia_commands kardia-reference PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
