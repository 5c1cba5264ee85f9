# Builds the report's page into the library, each file as an array of bytes.
foreach(part html css js)
  set(source ${PROJECT_SOURCE_DIR}/src/report/page.${part})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${source})
  file(READ ${source} hex HEX)
  string(REGEX REPLACE "(..)" "0x\\1," PAGE_${part} "${hex}")
endforeach()
configure_file(src/report/page_files.c.in page_files.c @ONLY)
target_sources(terracut_objects PRIVATE ${PROJECT_BINARY_DIR}/page_files.c)

# `batch` stamps its lines and reads them back.
target_link_libraries(terracut PRIVATE PkgConfig::CJSON)
