cmake_minimum_required(VERSION 3.20)
project(terracut VERSION 0.1.0 LANGUAGES C)

option(TERRACUT_TESTS "Build the tests and benchmarks" OFF)
option(TERRACUT_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(TERRACUT_WERROR "Treat warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()
set(CMAKE_C_STANDARD 17)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_compile_definitions(_XOPEN_SOURCE=700)
# The exact predicates need every operation rounded on its own.
add_compile_options(-ffp-contract=off -Wall -Wextra $<$<BOOL:${TERRACUT_WERROR}>:-Werror>)
set(STRICT_WARNINGS -Wpedantic -Wconversion -Wsign-conversion -Wshadow -Wcast-qual -Wformat=2
    -Wstrict-prototypes -Wmissing-prototypes -Wvla -Wwrite-strings)
if(TERRACUT_SANITIZE)
  set(SANITIZERS -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  add_compile_options(${SANITIZERS} -fno-omit-frame-pointer)
  add_link_options(${SANITIZERS})
endif()

find_package(PkgConfig REQUIRED)
pkg_check_modules(ADMESH REQUIRED IMPORTED_TARGET libadmesh)
pkg_check_modules(CJSON REQUIRED IMPORTED_TARGET libcjson)

foreach(name fdm resin exact)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS profiles/${name}.json)
  file(READ profiles/${name}.json json)
  string(REPLACE "\"" "\\\"" json "${json}")
  string(REGEX REPLACE "[\r\n]" "" json "${json}")
  string(APPEND BUILTIN_PROFILES "    {\"${name}\", \"${json}\"},\n")
endforeach()
configure_file(src/io/builtin_profiles.c.in builtin_profiles.c @ONLY)

# The library's objects, with the internal headers in reach. The tests link these.
file(GLOB LIBRARY_SOURCES CONFIGURE_DEPENDS
     src/base/*.c src/geometry/*.c src/terrain/*.c src/mesh/*.c src/planner/*.c src/io/*.c)
add_library(terracut_objects OBJECT ${LIBRARY_SOURCES} ${PROJECT_BINARY_DIR}/builtin_profiles.c)
target_include_directories(terracut_objects PUBLIC include src)
target_compile_definitions(terracut_objects PRIVATE TERRACUT_VERSION="${PROJECT_VERSION}")
target_compile_options(terracut_objects PRIVATE ${STRICT_WARNINGS})
target_link_libraries(terracut_objects PUBLIC PkgConfig::ADMESH PkgConfig::CJSON m)

add_library(libterracut $<TARGET_OBJECTS:terracut_objects>)
set_target_properties(libterracut PROPERTIES OUTPUT_NAME terracut VERSION ${PROJECT_VERSION} SOVERSION 0)
target_include_directories(libterracut PUBLIC include)
target_link_libraries(libterracut PRIVATE PkgConfig::ADMESH PkgConfig::CJSON m)

file(GLOB PROGRAM_SOURCES CONFIGURE_DEPENDS src/cli/*.c)
add_executable(terracut ${PROGRAM_SOURCES})
target_include_directories(terracut PRIVATE src)
target_compile_options(terracut PRIVATE ${STRICT_WARNINGS})
target_link_libraries(terracut PRIVATE libterracut)

include(GNUInstallDirs)
install(TARGETS terracut libterracut)
install(DIRECTORY include/terracut TYPE INCLUDE)

if(TERRACUT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
