# Run as a script: writes terracut.html into BUILT_DIR.
cmake_minimum_required(VERSION 3.20)
include(${CMAKE_CURRENT_LIST_DIR}/../cmake/pages.cmake)
read_page(page ${CMAKE_CURRENT_LIST_DIR}/app/app.html)
string(REPLACE "@VERSION@" ${VERSION} page "${page}")
file(WRITE ${BUILT_DIR}/terracut.html.partial "${page}")
file(RENAME ${BUILT_DIR}/terracut.html.partial ${BUILT_DIR}/terracut.html)
