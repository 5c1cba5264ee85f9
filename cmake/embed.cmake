# Builds the profiles and the pages into the library, so that it needs no file at run time.
include(${CMAKE_CURRENT_LIST_DIR}/pages.cmake)
cmake_path(GET CMAKE_CURRENT_LIST_DIR PARENT_PATH ROOT)

foreach(name fdm resin exact)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ROOT}/profiles/${name}.json)
  file(READ ${ROOT}/profiles/${name}.json json)
  string(REPLACE "\"" "\\\"" json "${json}")
  string(REGEX REPLACE "[\r\n]" "" json "${json}")
  string(APPEND BUILTIN_PROFILES "    {\"${name}\", \"${json}\"},\n")
endforeach()
configure_file(${ROOT}/src/read/builtin_profiles.c.in builtin_profiles.c @ONLY)

read_page(PLAN_PAGE ${ROOT}/src/write/page/plan.html)
read_page(REPORT_PAGE ${ROOT}/src/write/report/page.html)
foreach(page PLAN_PAGE REPORT_PAGE)
  string(HEX "${${page}}" hex)
  string(REGEX REPLACE "(..)" "0x\\1," ${page} "${hex}")
endforeach()
list(REMOVE_DUPLICATES PAGE_FILES) # Ninja refuses a file that is named twice
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PAGE_FILES})
configure_file(${ROOT}/src/write/page/html_files.c.in html_files.c @ONLY)

set(EMBEDDED_SOURCES ${PROJECT_BINARY_DIR}/builtin_profiles.c ${PROJECT_BINARY_DIR}/html_files.c)
