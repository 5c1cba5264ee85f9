# Builds the profiles and the report's page into the library, so that it needs no file at run time.
foreach(name fdm resin exact)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS profiles/${name}.json)
  file(READ profiles/${name}.json json)
  string(REPLACE "\"" "\\\"" json "${json}")
  string(REGEX REPLACE "[\r\n]" "" json "${json}")
  string(APPEND BUILTIN_PROFILES "    {\"${name}\", \"${json}\"},\n")
endforeach()
configure_file(src/read/builtin_profiles.c.in builtin_profiles.c @ONLY)

foreach(part html css js)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS src/write/report/page.${part})
  file(READ src/write/report/page.${part} hex HEX)
  string(REGEX REPLACE "(..)" "0x\\1," PAGE_${part} "${hex}")
endforeach()
configure_file(src/write/report/page_files.c.in page_files.c @ONLY)

set(EMBEDDED_SOURCES ${PROJECT_BINARY_DIR}/builtin_profiles.c ${PROJECT_BINARY_DIR}/page_files.c)
