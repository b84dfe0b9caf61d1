# What `cmake --install` installs, and the Debian package that `cpack` makes of it.
include(CMakePackageConfigHelpers)

install(TARGETS fairc)
install(FILES packaging/fairc.1 DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(FILES packaging/completion/fairc.bash RENAME fairc
        DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")
install(FILES packaging/completion/fairc.zsh RENAME _fairc DESTINATION "${CMAKE_INSTALL_DATADIR}/zsh/site-functions")

# These stay side by side, as in the checkout, so that the links between them hold. They are not under share/doc,
# which slim systems drop.
file(GLOB top_pages *.md)
install(FILES ${top_pages} LICENSE DESTINATION "${CMAKE_INSTALL_DATADIR}/fairc")
install(DIRECTORY contrib docs editors specs DESTINATION "${CMAKE_INSTALL_DATADIR}/fairc" USE_SOURCE_PERMISSIONS
        PATTERN test.sh EXCLUDE)

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/fairc")
install(TARGETS fairc_api EXPORT fairc INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(DIRECTORY api/include/fairc TYPE INCLUDE)
install(EXPORT fairc NAMESPACE fairc:: FILE faircTargets.cmake DESTINATION "${package_folder}")
write_basic_package_version_file(faircConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES packaging/faircConfig.cmake "${PROJECT_BINARY_DIR}/faircConfigVersion.cmake"
        DESTINATION "${package_folder}")

set(CPACK_GENERATOR DEB)
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_PACKAGE_CONTACT "The fairc project")
set(CPACK_PRE_BUILD_SCRIPTS "${PROJECT_SOURCE_DIR}/packaging/DebianLayout.cmake")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS coinor-cbc)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
"fairc reads a network, its demands and a notion of fairness from a short spec,
and reports the best rates, routes and link sizes. The package holds the
program, its manual and examples, and the C++ library with its header.")
include(CPack)
