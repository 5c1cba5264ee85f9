# Builds the profiles and the pages into the library, so that it needs no file at run time.
foreach(name fdm resin exact)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS profiles/${name}.json)
  file(READ profiles/${name}.json json)
  string(REPLACE "\"" "\\\"" json "${json}")
  string(REGEX REPLACE "[\r\n]" "" json "${json}")
  string(APPEND BUILTIN_PROFILES "    {\"${name}\", \"${json}\"},\n")
endforeach()
configure_file(src/read/builtin_profiles.c.in builtin_profiles.c @ONLY)

find_path(THREE_DIR build/three.min.js PATHS /usr/share/javascript/three REQUIRED
          DOC "The folder of three.js, which Debian has in libjs-three")

# Sets `variable` to the bytes of an HTML file, as a list in C. Each line `@include FILE` gives way to
# that file, which is found from the HTML file's folder, or from that of three.js after `three:`.
function(embed_page variable path)
  cmake_path(GET path PARENT_PATH folder)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
  file(READ ${path} page)
  string(REGEX MATCHALL "@include [^\n]+\n" lines "${page}")
  foreach(line ${lines})
    string(REGEX REPLACE "@include (.+)\n" "${folder}/\\1" included "${line}")
    string(REGEX REPLACE ".*/three:" "${THREE_DIR}/" included "${included}")
    cmake_path(ABSOLUTE_PATH included BASE_DIRECTORY ${PROJECT_SOURCE_DIR} NORMALIZE) # Ninja refuses two names for a file
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${included})
    file(READ ${included} text)
    string(REPLACE "${line}" "${text}\n" page "${page}")
  endforeach()
  string(HEX "${page}" hex)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${hex}")
  set(${variable} "${bytes}" PARENT_SCOPE)
endfunction()

embed_page(PLAN_PAGE src/write/page/plan.html)
embed_page(REPORT_PAGE src/write/report/page.html)
configure_file(src/write/page/html_files.c.in html_files.c @ONLY)

set(EMBEDDED_SOURCES ${PROJECT_BINARY_DIR}/builtin_profiles.c ${PROJECT_BINARY_DIR}/html_files.c)
