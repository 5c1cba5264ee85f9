pkg_check_modules(CRITERION REQUIRED IMPORTED_TARGET criterion)
pkg_check_modules(GEOS REQUIRED IMPORTED_TARGET geos)
pkg_check_modules(BENCH REQUIRED IMPORTED_TARGET expat libzip)

file(GLOB SUPPORT_SOURCES CONFIGURE_DEPENDS support/*.c)
add_library(test_support OBJECT ${SUPPORT_SOURCES})
target_include_directories(test_support PUBLIC .)
target_link_libraries(test_support PUBLIC terracut_objects)

file(GLOB TEST_SOURCES CONFIGURE_DEPENDS *.c)
add_executable(unit_tests ${TEST_SOURCES})
target_link_libraries(unit_tests PRIVATE test_support terracut_objects PkgConfig::CRITERION)
target_compile_definitions(unit_tests PRIVATE MODELS="${PROJECT_SOURCE_DIR}/models/")
# Lets memory.c fail each of the library's allocations in turn, and repair.c make admesh misbehave.
target_link_options(unit_tests PRIVATE -Wl,--wrap=calloc,--wrap=stl_fill_holes)
add_dependencies(unit_tests terracut)

file(GLOB BENCHMARK_SOURCES CONFIGURE_DEPENDS bench/*.c)
add_executable(benchmark ${BENCHMARK_SOURCES})
target_link_libraries(benchmark PRIVATE test_support terracut_objects PkgConfig::GEOS PkgConfig::BENCH)
target_compile_definitions(benchmark PRIVATE PROGRAM="$<TARGET_FILE:terracut>"
  SOURCES="${PROJECT_SOURCE_DIR}" RELEASE="${PROJECT_BINARY_DIR}/release-0.3.0")
add_dependencies(benchmark terracut)

add_executable(threads threads/main.c)
target_link_libraries(threads PRIVATE test_support terracut_objects)

add_subdirectory(fuzz)

# Debian's python3-jsonschema is installed for Debian's own Python.
find_program(PYTHON python3 HINTS /usr/bin REQUIRED)
add_test(NAME unit COMMAND unit_tests)
add_test(NAME threads COMMAND threads)
set(TESTS unit threads)
file(GLOB PROGRAM_TESTS CONFIGURE_DEPENDS program/*.py)
list(FILTER PROGRAM_TESTS EXCLUDE REGEX "/harness\\.py$")
foreach(script ${PROGRAM_TESTS})
  cmake_path(GET script STEM name)
  add_test(NAME ${name} COMMAND ${PYTHON} -B ${script} $<TARGET_FILE:terracut>)
  list(APPEND TESTS ${name})
endforeach()
# Without abort_on_error, Criterion passes a test that leaks.
set_tests_properties(${TESTS} PROPERTIES TIMEOUT 480 ENVIRONMENT ASAN_OPTIONS=abort_on_error=1)
