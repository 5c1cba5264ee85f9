# The shared and the static library, each with only the public API exported.
add_library(terracut_shared SHARED $<TARGET_OBJECTS:terracut_objects>)
target_link_libraries(terracut_shared PRIVATE ${DEPENDENCIES})
set_target_properties(terracut_shared PROPERTIES EXPORT_NAME terracut VERSION ${PROJECT_VERSION} SOVERSION 0)

# An archive can hide a symbol only within one member, so the objects are linked into two. The
# second holds kits, with a private copy of what they use: only a program that makes one needs libzip.
set(OBJECTS $<TARGET_OBJECTS:terracut_objects>)
add_custom_command(OUTPUT core.o kit.o
  COMMAND ${CMAKE_C_COMPILER} -r -nostdlib -o core.o "$<FILTER:${OBJECTS},EXCLUDE,/src/write/kit/[^/]*$>"
  COMMAND ${CMAKE_OBJCOPY} --localize-hidden core.o
  COMMAND ${CMAKE_C_COMPILER} -r -nostdlib -o kit.o ${OBJECTS}
  COMMAND ${CMAKE_OBJCOPY} --wildcard --keep-global-symbol=tc_kit_* kit.o
  DEPENDS terracut_objects ${OBJECTS}
  COMMAND_EXPAND_LISTS VERBATIM)
add_library(libterracut STATIC ${PROJECT_BINARY_DIR}/core.o ${PROJECT_BINARY_DIR}/kit.o)
set(PRIVATE_LIBRARIES ${ADMESH_LIBRARIES} ${CJSON_LIBRARIES} ${ZIP_LIBRARIES} pthread m)
target_link_libraries(libterracut INTERFACE
  "$<BUILD_INTERFACE:${DEPENDENCIES}>" "$<INSTALL_INTERFACE:${PRIVATE_LIBRARIES}>")
set_target_properties(libterracut PROPERTIES EXPORT_NAME terracut_static LINKER_LANGUAGE C)

foreach(library terracut_shared libterracut)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME terracut)
  target_include_directories(${library} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
endforeach()
