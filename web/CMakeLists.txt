# The app as one HTML file. scripts/web fetches what this needs, and configures it with Emscripten's toolchain.
cmake_minimum_required(VERSION 3.20)
file(STRINGS ../CMakeLists.txt line REGEX "^project\\(")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${line}")
project(terracut_web VERSION ${version} LANGUAGES C)

add_compile_options(-O2)
include(../cmake/embed.cmake)
include(libraries.cmake)

file(GLOB_RECURSE SOURCES CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${ROOT}/src/*.c module/*.c)
list(FILTER SOURCES EXCLUDE REGEX "^\\.\\./src/(platform|cli)/")
foreach(name command planning split folder output status_line batch/line)
  list(APPEND SOURCES ../src/cli/${name}.c)
endforeach()
add_executable(module ${SOURCES} ${EMBEDDED_SOURCES})
target_include_directories(module PRIVATE ${ROOT}/include ${ROOT}/src)
target_compile_definitions(module PRIVATE _XOPEN_SOURCE=700 NDEBUG TERRACUT_VERSION="${PROJECT_VERSION}")
# The last warning finds sizes that are cut short, since size_t and long have 32 bits here.
target_compile_options(module PRIVATE -std=c17 -ffp-contract=off -Wall -Wextra -Wno-missing-field-initializers
  $<$<BOOL:${TERRACUT_WERROR}>:-Werror> -Wshorten-64-to-32)
target_link_libraries(module PRIVATE libraries)
# Each function that host.h declares is the one of that name in the worker's HOST.
file(READ module/host.h header)
string(REGEX MATCHALL "\n[a-z]+ host_[a-z_]+" imports "${header}")
list(TRANSFORM imports REPLACE ".* host_(.*)" "host_\\1: function() { return HOST.\\1.apply(null, arguments) }")
list(JOIN imports ", " imports)
file(CONFIGURE OUTPUT imports.js CONTENT "mergeInto(LibraryManager.library, {${imports}});\n")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS module/host.h)
target_link_options(module PRIVATE --js-library=${PROJECT_BINARY_DIR}/imports.js -O1 --no-entry -sMODULARIZE -sEXPORT_NAME=createModule -sENVIRONMENT=worker
  -sALLOW_MEMORY_GROWTH -sINITIAL_MEMORY=32MB -sMAXIMUM_MEMORY=2GB -sTOTAL_STACK=8MB -sASSERTIONS=0 -sWASM_BIGINT
  -sEXPORTED_FUNCTIONS=_malloc,_free,_run_words,_forget_part -sEXPORTED_RUNTIME_METHODS=FS,UTF8ToString -Wl,--strip-debug)

# Puts `file` into the build's folder as NAME.base64, compressed.
function(pack name file)
  add_custom_command(OUTPUT ${name}.base64 COMMAND gzip -9n < ${file} | base64 -w0 > ${name}.base64 DEPENDS ${file} ${ARGN})
  set(PACKED ${PACKED} ${name}.base64 PARENT_SCOPE)
endfunction()

pack(module ${PROJECT_BINARY_DIR}/module.wasm module)
pack(step ${PROJECT_SOURCE_DIR}/node_modules/occt-import-js/dist/occt-import-js.wasm)
foreach(name hollow-shaft stepped-shaft hook-rail i-beam long-bar)
  pack(${name} ${ROOT}/models/${name}.stl)
endforeach()

add_custom_target(page ALL
  COMMAND ${CMAKE_COMMAND} -DBUILT_DIR=${PROJECT_BINARY_DIR} -DTHREE_DIR=${THREE_DIR} -DVERSION=${PROJECT_VERSION}
          -P ${PROJECT_SOURCE_DIR}/page.cmake
  DEPENDS ${PACKED})
