# What `cmake --install` and the Debian package hold.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS terracut)
install(TARGETS terracut_shared libterracut EXPORT terracut INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/terracut TYPE INCLUDE)

set(PACKAGE_DIR ${CMAKE_INSTALL_LIBDIR}/cmake/terracut)
install(EXPORT terracut NAMESPACE terracut:: FILE terracutConfig.cmake DESTINATION ${PACKAGE_DIR})
write_basic_package_version_file(terracutConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/terracutConfigVersion.cmake DESTINATION ${PACKAGE_DIR})

# Paths relative to the .pc file hold for any prefix, also one that is chosen when installing.
file(RELATIVE_PATH PC_INCLUDEDIR ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
list(JOIN PRIVATE_LIBRARIES " -l" PC_LIBRARIES)
configure_file(packaging/terracut.pc.in terracut.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/terracut.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

# The manual page is printed from the commands' own tables. Linking them with the shared library
# also proves that they use the public API only.
add_executable(print_manual packaging/manual.c)
target_compile_options(print_manual PRIVATE ${STRICT_WARNINGS})
target_link_libraries(print_manual PRIVATE terracut_commands terracut_shared)
add_custom_command(OUTPUT terracut.1
  COMMAND print_manual ${PROJECT_SOURCE_DIR}/packaging/terracut.1.in terracut.1
  DEPENDS print_manual packaging/terracut.1.in
  VERBATIM)
add_custom_target(manual ALL DEPENDS terracut.1)
install(FILES ${PROJECT_BINARY_DIR}/terracut.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

install(FILES packaging/terracut.bash RENAME terracut
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES README.md LICENSE packaging/copyright TYPE DOC)
install(DIRECTORY docs examples TYPE DOC USE_SOURCE_PERMISSIONS)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The terracut developers")
set(CPACK_PACKAGE_DESCRIPTION
    "terracut reads the mesh of a shaft, rod, tube or rail and finds the cuts
after which every piece prints with no support. This package holds
the program, the C library and its headers.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "prusa-slicer, libadmesh-dev, libcjson-dev, libzip-dev, libexpat1-dev, occt-draw, libocct-draw-dev")
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
include(CPack)
