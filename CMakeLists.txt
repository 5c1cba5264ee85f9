cmake_minimum_required(VERSION 3.20)
project(terracut VERSION 0.4.0 LANGUAGES C
        DESCRIPTION "Plans how to 3D-print shafts and rails with no support")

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
pkg_check_modules(ZIP REQUIRED IMPORTED_TARGET libzip)
pkg_check_modules(EXPAT REQUIRED IMPORTED_TARGET expat)
find_package(Threads REQUIRED)
set(DEPENDENCIES PkgConfig::ADMESH PkgConfig::CJSON PkgConfig::ZIP PkgConfig::EXPAT Threads::Threads m)

include(cmake/embed.cmake)

# The library's objects, with the internal headers in reach. The tests link these.
file(GLOB_RECURSE LIBRARY_SOURCES CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} src/*.c)
list(FILTER LIBRARY_SOURCES EXCLUDE REGEX "^src/cli/")
add_library(terracut_objects OBJECT ${LIBRARY_SOURCES} ${EMBEDDED_SOURCES})
target_include_directories(terracut_objects PUBLIC include src)
target_compile_definitions(terracut_objects PRIVATE TERRACUT_VERSION="${PROJECT_VERSION}")
target_compile_options(terracut_objects PRIVATE ${STRICT_WARNINGS})
target_link_libraries(terracut_objects PUBLIC ${DEPENDENCIES})

# `batch` stamps its lines and reads them back with cJSON.
file(GLOB_RECURSE COMMAND_SOURCES CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} src/cli/*.c)
list(REMOVE_ITEM COMMAND_SOURCES src/cli/main.c)
add_library(terracut_commands OBJECT ${COMMAND_SOURCES})
target_include_directories(terracut_commands PUBLIC include src)
target_compile_options(terracut_commands PRIVATE ${STRICT_WARNINGS})
target_link_libraries(terracut_commands PUBLIC PkgConfig::CJSON Threads::Threads m)

add_executable(terracut src/cli/main.c)
target_compile_options(terracut PRIVATE ${STRICT_WARNINGS})
target_link_libraries(terracut PRIVATE terracut_commands terracut_objects)

include(cmake/libraries.cmake)
include(cmake/install.cmake)

if(TERRACUT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
