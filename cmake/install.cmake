include(CMakePackageConfigHelpers)

file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(twoscale_command PROPERTIES INSTALL_RPATH "$ORIGIN/${bin_to_lib}" INSTALL_RPATH_USE_LINK_PATH ON)
set_target_properties(twoscale PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)

install(TARGETS twoscale_command)
install(TARGETS twoscale EXPORT twoscale)
install(FILES plugin/api/twoscale.h TYPE INCLUDE)
# The three headers left out need libraries that only the build has.
install(DIRECTORY coupler adapters config DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/twoscale
  FILES_MATCHING PATTERN *.hpp PATTERN packing.hpp EXCLUDE PATTERN json.hpp EXCLUDE PATTERN writing.hpp EXCLUDE)
if(TARGET twoscale_fortran)
  install(TARGETS twoscale_fortran EXPORT twoscale)
  install(FILES ${PROJECT_BINARY_DIR}/modules/twoscale.mod DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/twoscale)
endif()

set(share ${CMAKE_INSTALL_DATADIR}/twoscale)
install(FILES ${hook_files} DESTINATION ${share}/wrf_hook)
install(DIRECTORY examples DESTINATION ${share} USE_SOURCE_PERMISSIONS PATTERN out EXCLUDE)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md LICENSE TYPE DOC)
install(FILES packaging/twoscale.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES packaging/completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME twoscale)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/twoscale)
install(EXPORT twoscale NAMESPACE twoscale:: DESTINATION ${package_folder} FILE twoscale-targets.cmake)
write_basic_package_version_file(twoscale-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES packaging/twoscale-config.cmake ${PROJECT_BINARY_DIR}/twoscale-config-version.cmake DESTINATION ${package_folder})

# Both find the prefix from their own place, so the installation can be moved.
file(RELATIVE_PATH pc_to_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
configure_file(packaging/twoscale.pc.in twoscale.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/twoscale.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
configure_file(packaging/modulefile.in modulefile @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/modulefile DESTINATION share/modulefiles/twoscale RENAME ${PROJECT_VERSION})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The twoscale developers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS openmpi-bin)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS libopenmpi-dev)
include(CPack)
