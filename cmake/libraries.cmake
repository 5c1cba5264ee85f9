# The shared and the static library, each with only the public API exported.
add_library(terracut_shared SHARED $<TARGET_OBJECTS:terracut_objects>)
target_link_libraries(terracut_shared PRIVATE ${DEPENDENCIES})
set_target_properties(terracut_shared PROPERTIES EXPORT_NAME terracut VERSION ${PROJECT_VERSION} SOVERSION 0)

# The static library loads libzip and expat when it meets a 3MF, so that a program which was linked
# without them still is. See src/io/libraries.h.
add_library(late_libraries OBJECT src/io/libraries.c)
target_include_directories(late_libraries PRIVATE include src ${ZIP_INCLUDE_DIRS} ${EXPAT_INCLUDE_DIRS})
target_compile_options(late_libraries PRIVATE ${STRICT_WARNINGS})
foreach(name ZIP EXPAT)
  list(GET ${name}_LINK_LIBRARIES 0 link)
  file(REAL_PATH ${link} library)
  cmake_path(GET library FILENAME library)
  string(REGEX MATCH "^[^.]*\\.so(\\.[0-9]+)?" soname ${library})
  target_compile_definitions(late_libraries PRIVATE TC_${name}_LIBRARY="${soname}")
endforeach()

# An archive can hide a symbol only within one member, so the objects are linked into two. The
# second holds kits, with a private copy of what they use: only a program that makes one needs libzip.
set(OBJECTS "$<FILTER:$<TARGET_OBJECTS:terracut_objects>,EXCLUDE,/src/io/libraries[^/]*$>")
set(LATE $<TARGET_OBJECTS:late_libraries>)
add_custom_command(OUTPUT core.o kit.o
  COMMAND ${CMAKE_C_COMPILER} -r -nostdlib -o core.o ${LATE} "$<FILTER:${OBJECTS},EXCLUDE,/src/write/kit/[^/]*$>"
  COMMAND ${CMAKE_OBJCOPY} --localize-hidden core.o
  COMMAND ${CMAKE_C_COMPILER} -r -nostdlib -o kit.o ${LATE} "${OBJECTS}"
  COMMAND ${CMAKE_OBJCOPY} --wildcard --keep-global-symbol=tc_kit_* kit.o
  DEPENDS terracut_objects late_libraries $<TARGET_OBJECTS:terracut_objects> ${LATE}
  COMMAND_EXPAND_LISTS VERBATIM)
add_library(libterracut STATIC ${PROJECT_BINARY_DIR}/core.o ${PROJECT_BINARY_DIR}/kit.o)
set(PRIVATE_LIBRARIES ${ADMESH_LIBRARIES} ${CJSON_LIBRARIES} ${ZIP_LIBRARIES} pthread ${CMAKE_DL_LIBS} m)
target_link_libraries(libterracut INTERFACE
  "$<BUILD_INTERFACE:${DEPENDENCIES};${CMAKE_DL_LIBS}>" "$<INSTALL_INTERFACE:${PRIVATE_LIBRARIES}>")
set_target_properties(libterracut PROPERTIES EXPORT_NAME terracut_static LINKER_LANGUAGE C)

foreach(library terracut_shared libterracut)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME terracut)
  target_include_directories(${library} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
endforeach()
