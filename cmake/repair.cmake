# terracut-boolean, the program that unites and subtracts bodies for the library.
include(GNUInstallDirs)

file(RELATIVE_PATH LIBRARY_TO_PROGRAMS ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_BINDIR})
set_source_files_properties(src/platform/boolean.c PROPERTIES COMPILE_DEFINITIONS
  "LIBRARY_TO_PROGRAMS=\"${LIBRARY_TO_PROGRAMS}\";INSTALLED_PROGRAMS=\"${CMAKE_INSTALL_FULL_BINDIR}\"")
