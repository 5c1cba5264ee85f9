# Every kind of build compiles this the same way: sanitizers, debugging information or more
# optimisation would add minutes. CGAL's own CMake package would insist on other flags.
if(NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_C_COMPILER_LAUNCHER})
endif()
enable_language(CXX)
set_directory_properties(PROPERTIES COMPILE_DEFINITIONS "" COMPILE_OPTIONS "" LINK_OPTIONS "")
string(TOUPPER "${CMAKE_BUILD_TYPE}" KIND)
set(CMAKE_CXX_FLAGS_${KIND} "")

find_path(CGAL_INCLUDE_DIR CGAL/Polygon_mesh_processing/corefinement.h REQUIRED)
pkg_check_modules(EXACT REQUIRED IMPORTED_TARGET mpfr gmp)

add_executable(terracut-boolean main.cpp)
set_target_properties(terracut-boolean PROPERTIES
  CXX_STANDARD 17 RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_include_directories(terracut-boolean SYSTEM PRIVATE ${CGAL_INCLUDE_DIR})
target_compile_definitions(terracut-boolean PRIVATE NDEBUG)
target_compile_options(terracut-boolean PRIVATE
  -O1 -frounding-math -ffp-contract=off -Wall -Wextra $<$<BOOL:${TERRACUT_WERROR}>:-Werror>)
target_link_libraries(terracut-boolean PRIVATE PkgConfig::EXACT)
install(TARGETS terracut-boolean)
