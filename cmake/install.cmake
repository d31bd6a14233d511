include(GNUInstallDirs)
set(generated ${PROJECT_BINARY_DIR}/generated)
set(data ${CMAKE_INSTALL_DATADIR}/kardia-cli)

install(TARGETS kardia-cli)
install(FILES ${generated}/kardia-cli.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${generated}/kardia-cli.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
        RENAME kardia-cli)
install(FILES ${generated}/protocol.schema.json DESTINATION ${data})
install(DIRECTORY configs examples DESTINATION ${data} USE_SOURCE_PERMISSIONS
        PATTERN data EXCLUDE PATTERN results EXCLUDE PATTERN .snakemake EXCLUDE)
install(FILES README.md CITATION.cff LICENSE TYPE DOC)
install(DIRECTORY docs TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The kardia-cli developers")
set(CPACK_PACKAGE_DESCRIPTION "Takes a study from files of heartbeat intervals to tidy tables and a report.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# dpkg-shlibdeps cannot see what is loaded at first use. Debian names libx.so.N's package libxN.
string(REPLACE ".so." "" CPACK_DEBIAN_PACKAGE_DEPENDS "${KARDIA_SONAME_matio}, ${KARDIA_SONAME_xlsxwriter}")
include(CPack)
