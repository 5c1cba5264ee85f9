# admesh, cJSON, expat, zlib and libzip, from Debian's source packages in the folder `sources` of the build.
set(FROM ${PROJECT_BINARY_DIR}/sources)
set(MADE ${PROJECT_BINARY_DIR}/include)

# Their own builds would take minutes to find out what is written here.
configure_file(${FROM}/admesh/src/stl.h ${MADE}/admesh/stl.h COPYONLY)
file(CONFIGURE OUTPUT ${MADE}/expat_config.h CONTENT
  "#define BYTEORDER 1234\n#define XML_CONTEXT_BYTES 1024\n#define XML_DEV_URANDOM\n#define XML_DTD 1\n#define XML_GE 1\n#define XML_NS 1\n")
foreach(feature FILENO FSEEKO FTELLO LOCALTIME_R MKSTEMP SNPRINTF STRCASECMP STRDUP STRTOLL STRTOULL STDBOOL_H STRINGS_H UNISTD_H)
  set(HAVE_${feature} ON)
endforeach()
set(SIZEOF_OFF_T 8)
set(SIZEOF_SIZE_T 4)
foreach(bits 8 16 32 64)
  set(ZIP_INT${bits}_T int${bits}_t)
  set(ZIP_UINT${bits}_T uint${bits}_t)
endforeach()
set(LIBZIP_TYPES_INCLUDE "#include <inttypes.h>")
configure_file(${FROM}/libzip/cmake-config.h.in ${MADE}/config.h)
configure_file(${FROM}/libzip/cmake-zipconf.h.in ${MADE}/zipconf.h)

file(GLOB ZLIB_SOURCES ${FROM}/zlib/*.c)
list(FILTER ZLIB_SOURCES EXCLUDE REGEX "/(gz[a-z]*|infback|compress|uncompr)\\.c$")
add_library(zlib STATIC ${ZLIB_SOURCES})
target_include_directories(zlib SYSTEM PUBLIC ${FROM}/zlib ${MADE})
add_library(ZLIB::ZLIB ALIAS zlib)

set(PROJECT_SOURCE_DIR ${FROM}/libzip) # where its list of sources looks for its headers
add_subdirectory(${FROM}/libzip/lib libzip EXCLUDE_FROM_ALL)
set(PROJECT_SOURCE_DIR ${CMAKE_CURRENT_SOURCE_DIR})

add_library(libraries STATIC ${FROM}/cjson/cJSON.c)
foreach(name connect normals shared stl_io stlinit util)
  target_sources(libraries PRIVATE ${FROM}/admesh/src/${name}.c)
endforeach()
foreach(name xmlparse xmlrole xmltok)
  target_sources(libraries PRIVATE ${FROM}/expat/expat/lib/${name}.c)
endforeach()
target_include_directories(libraries SYSTEM PUBLIC ${FROM}/cjson ${FROM}/expat/expat/lib ${FROM}/libzip/lib)
target_link_libraries(libraries PUBLIC zip zlib)
set_source_files_properties(${FROM}/admesh/src/stlinit.c ${FROM}/admesh/src/stl_io.c PROPERTIES
  COMPILE_DEFINITIONS __linux__) # so that they look for <endian.h>
foreach(target zlib zip libraries)
  target_compile_options(${target} PRIVATE -w -ffp-contract=off)
endforeach()
