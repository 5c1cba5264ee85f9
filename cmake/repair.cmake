# terracut-boolean, the program that unites and subtracts bodies for the library.
include(GNUInstallDirs)
option(TERRACUT_CGAL "Build terracut-boolean, which needs a C++ compiler and CGAL" ON)

file(RELATIVE_PATH LIBRARY_TO_PROGRAMS ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_BINDIR})
set_source_files_properties(src/platform/boolean.c PROPERTIES COMPILE_DEFINITIONS
  "LIBRARY_TO_PROGRAMS=\"${LIBRARY_TO_PROGRAMS}\";INSTALLED_PROGRAMS=\"${CMAKE_INSTALL_FULL_BINDIR}\"")

if(TERRACUT_CGAL)
  add_subdirectory(src/repair/helper)
  cmake_language(DEFER CALL add_dependencies terracut terracut-boolean)
endif()
