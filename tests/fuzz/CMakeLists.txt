# Each target is linked with libFuzzer by scripts/fuzz, and otherwise with replay.c, as a test that
# runs it on its corpus.
option(TERRACUT_FUZZ "Link the fuzz targets with libFuzzer, which needs clang" OFF)

# Tracing each comparison helps to get through a parser, but only slows the geometry down.
if(TERRACUT_FUZZ)
  file(GLOB_RECURSE GEOMETRY ${PROJECT_SOURCE_DIR}/src/*.c)
  list(FILTER GEOMETRY EXCLUDE REGEX "/src/(io|read|read/[^/]*|write|write/report)/[^/]*$")
  set_source_files_properties(${GEOMETRY} TARGET_DIRECTORY terracut_objects
                              PROPERTIES COMPILE_OPTIONS -fno-sanitize-coverage=trace-cmp)
endif()

file(GLOB TARGETS CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/corpus corpus/*)
foreach(name ${TARGETS})
  add_executable(fuzz_${name} ${name}.c target.c)
  target_link_libraries(fuzz_${name} PRIVATE test_support terracut_objects)
  if(TERRACUT_FUZZ)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  else()
    target_sources(fuzz_${name} PRIVATE replay.c)
    file(GLOB cases CONFIGURE_DEPENDS corpus/${name}/*)
    add_test(NAME corpus_${name} COMMAND fuzz_${name} ${cases})
    set_tests_properties(corpus_${name} PROPERTIES TIMEOUT 480)
  endif()
endforeach()
