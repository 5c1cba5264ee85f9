# Makes one file of a page and its parts.
find_path(THREE_DIR build/three.min.js PATHS /usr/share/javascript/three REQUIRED NO_CMAKE_FIND_ROOT_PATH
          DOC "The folder of three.js, which Debian has in libjs-three")

# Sets `variable` to the text of the file at the absolute `path`, and adds all that it read to PAGE_FILES. Each line
# `@include FILE` gives way to that file, treated likewise. It is found from the folder of the file that names it, or
# after `three:` from that of three.js, or after `built:` from BUILT_DIR.
function(read_page variable path)
  cmake_path(GET path PARENT_PATH folder)
  file(READ ${path} page)
  list(APPEND PAGE_FILES ${path})
  string(REGEX MATCHALL "@include [^\n]+\n" lines "${page}")
  foreach(line ${lines})
    string(REGEX REPLACE "@include (.+)\n" "\\1" included "${line}")
    string(REGEX REPLACE "^three:" "${THREE_DIR}/" included "${included}")
    string(REGEX REPLACE "^built:" "${BUILT_DIR}/" included "${included}")
    cmake_path(ABSOLUTE_PATH included BASE_DIRECTORY ${folder} NORMALIZE)
    read_page(text ${included})
    string(REPLACE "${line}" "${text}\n" page "${page}")
  endforeach()
  set(${variable} "${page}" PARENT_SCOPE)
  set(PAGE_FILES ${PAGE_FILES} PARENT_SCOPE)
endfunction()
