install(TARGETS beltscan_program)
install(PROGRAMS ../slurm-run TYPE BIN RENAME beltscan-slurm)
install(PROGRAMS ../night-run TYPE BIN RENAME beltscan-night)
install(FILES beltscan-night.service beltscan-night.timer DESTINATION lib/systemd/system)
install(FILES beltscan.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME beltscan)
install(FILES ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/CONTRIBUTING.md TYPE DOC)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The beltscan maintainers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# What a program needs to link the static library.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "pkg-config, libtbb-dev, libjpeg62-turbo-dev, libturbojpeg0-dev, libhwy-dev, \
libspng-dev, libtiff-dev, libarchive-dev, zlib1g-dev, libdeflate-dev, libzint-dev, libfmt-dev")
include(CPack)
